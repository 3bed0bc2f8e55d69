package org.openhif.iidm.serde;

import com.google.auto.service.AutoService;
import com.powsybl.commons.extensions.ExtensionSerDe;
import com.powsybl.commons.io.SerializerContext;
import com.powsybl.commons.io.TreeDataReader;
import com.powsybl.commons.io.TreeDataWriter;
import com.powsybl.iidm.network.Injection;
import org.openhif.iidm.extensions.VoltageBand;

/** The band has attributes only. */
@AutoService(ExtensionSerDe.class)
@SuppressWarnings("rawtypes") // the service is generic
public final class VoltageBandSerDe<I extends Injection<I>> extends PhaseSerDe<I, VoltageBand<I>> {
    public VoltageBandSerDe() {
        super(VoltageBand.NAME, VoltageBand.class, "phb");
    }

    @Override
    public void write(VoltageBand<I> band, SerializerContext context) {
        TreeDataWriter writer = context.getWriter();
        writer.writeDoubleAttribute("ratedU", band.getRatedU());
        writer.writeDoubleAttribute("low", band.getLow());
        writer.writeDoubleAttribute("min", band.getMin());
        writer.writeDoubleAttribute("max", band.getMax());
        writer.writeBooleanAttribute("ratedAtEdges", band.isRatedAtEdges(), false);
    }

    @Override
    VoltageBand<I> parse(TreeDataReader reader) {
        return ended(reader, new VoltageBand<>(reader.readDoubleAttribute("ratedU"), reader.readDoubleAttribute("low"),
                reader.readDoubleAttribute("min"), reader.readDoubleAttribute("max"),
                reader.readBooleanAttribute("ratedAtEdges", false)));
    }
}
