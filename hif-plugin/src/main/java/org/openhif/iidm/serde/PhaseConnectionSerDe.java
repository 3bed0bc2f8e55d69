package org.openhif.iidm.serde;

import com.google.auto.service.AutoService;
import com.powsybl.commons.extensions.ExtensionSerDe;
import com.powsybl.commons.io.SerializerContext;
import com.powsybl.commons.io.TreeDataReader;
import com.powsybl.commons.io.TreeDataWriter;
import com.powsybl.iidm.network.Injection;
import org.openhif.iidm.extensions.PhaseConnection;
import org.openhif.model.Phase;

import java.util.Map;

/** A leg without "to" ends at earth. */
@AutoService(ExtensionSerDe.class)
@SuppressWarnings("rawtypes") // the service is generic
public final class PhaseConnectionSerDe<I extends Injection<I>> extends PhaseSerDe<I, PhaseConnection<I>> {
    private static final String LEG = "phaseLeg";

    public PhaseConnectionSerDe() {
        super(PhaseConnection.NAME, PhaseConnection.class, "phc");
    }

    @Override
    public Map<String, String> getArrayNameToSingleNameMap() {
        return Map.of(LEG + "s", LEG);
    }

    @Override
    public void write(PhaseConnection<I> connection, SerializerContext context) {
        TreeDataWriter writer = context.getWriter();
        writeChildren(writer, LEG, connection.getLegs(), leg -> {
            writer.writeEnumAttribute("from", leg.from());
            writer.writeEnumAttribute("to", leg.to());
            writer.writeDoubleAttribute("activeShare", leg.activeShare());
            writer.writeDoubleAttribute("reactiveShare", leg.reactiveShare());
        });
    }

    @Override
    PhaseConnection<I> parse(TreeDataReader reader) {
        return new PhaseConnection<>(readChildren(reader, LEG, () -> ended(reader, new PhaseConnection.Leg(
                required("from", reader.readEnumAttribute("from", Phase.class)),
                reader.readEnumAttribute("to", Phase.class), reader.readDoubleAttribute("activeShare"),
                reader.readDoubleAttribute("reactiveShare")))));
    }
}
