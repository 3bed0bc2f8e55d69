package org.openhif.iidm.serde;

import com.google.auto.service.AutoService;
import com.powsybl.commons.extensions.ExtensionSerDe;
import com.powsybl.commons.io.SerializerContext;
import com.powsybl.commons.io.TreeDataReader;
import com.powsybl.commons.io.TreeDataWriter;
import com.powsybl.iidm.network.TwoSides;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import org.openhif.iidm.extensions.PhaseWindings;
import org.openhif.model.Phase;

import java.util.Map;

/** Units, each with its windings; an end of a winding that is not named is at earth. */
@AutoService(ExtensionSerDe.class)
@SuppressWarnings("rawtypes") // the service is generic
public final class PhaseWindingsSerDe extends PhaseSerDe<TwoWindingsTransformer, PhaseWindings> {
    private static final String UNIT = "phaseUnit";
    private static final String WINDING = "unitWinding";

    public PhaseWindingsSerDe() {
        super(PhaseWindings.NAME, PhaseWindings.class, "phw");
    }

    @Override
    public Map<String, String> getArrayNameToSingleNameMap() {
        return Map.of(UNIT + "s", UNIT, WINDING + "s", WINDING);
    }

    @Override
    public void write(PhaseWindings transformer, SerializerContext context) {
        TreeDataWriter writer = context.getWriter();
        writeChildren(writer, UNIT, transformer.getUnits(), unit -> {
            writer.writeDoubleAttribute("ratedS", unit.ratedS());
            writer.writeDoubleAttribute("g", unit.g(), 0);
            writer.writeDoubleAttribute("b", unit.b(), 0);
            writeChildren(writer, WINDING, unit.windings(), winding -> {
                writer.writeEnumAttribute("side", winding.side());
                writer.writeEnumAttribute("from", winding.from());
                writer.writeEnumAttribute("to", winding.to());
                writer.writeDoubleAttribute("ratedU", winding.ratedU());
                writer.writeDoubleAttribute("tap", winding.tap(), 1);
                writer.writeDoubleAttribute("r", winding.r());
                writer.writeDoubleAttribute("x", winding.x());
            });
        });
    }

    @Override
    PhaseWindings parse(TreeDataReader reader) {
        return new PhaseWindings(readChildren(reader, UNIT, () -> new PhaseWindings.Unit(
                reader.readDoubleAttribute("ratedS"), reader.readDoubleAttribute("g", 0),
                reader.readDoubleAttribute("b", 0), readChildren(reader, WINDING, () -> winding(reader)))));
    }

    private static PhaseWindings.Winding winding(TreeDataReader reader) {
        return ended(reader, new PhaseWindings.Winding(
                required("side", reader.readEnumAttribute("side", TwoSides.class)),
                reader.readEnumAttribute("from", Phase.class), reader.readEnumAttribute("to", Phase.class),
                reader.readDoubleAttribute("ratedU"), reader.readDoubleAttribute("tap", 1),
                reader.readDoubleAttribute("r"), reader.readDoubleAttribute("x")));
    }
}
