package org.openhif.iidm.serde;

import com.google.auto.service.AutoService;
import com.powsybl.commons.extensions.ExtensionSerDe;
import com.powsybl.commons.io.SerializerContext;
import com.powsybl.commons.io.TreeDataReader;
import com.powsybl.commons.io.TreeDataWriter;
import com.powsybl.iidm.network.Line;
import org.openhif.iidm.extensions.PhaseImpedances;
import org.openhif.model.InputException;
import org.openhif.model.Phase;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The matrices are saved as the terms of their lower triangle, between conductors counted from 1. */
@AutoService(ExtensionSerDe.class)
@SuppressWarnings("rawtypes") // the service is generic
public final class PhaseImpedancesSerDe extends PhaseSerDe<Line, PhaseImpedances> {
    private static final String TERM = "matrixTerm";

    public PhaseImpedancesSerDe() {
        super(PhaseImpedances.NAME, PhaseImpedances.class, "phi");
    }

    @Override
    public Map<String, String> getArrayNameToSingleNameMap() {
        return Map.of(TERM + "s", TERM);
    }

    @Override
    public void write(PhaseImpedances line, SerializerContext context) {
        TreeDataWriter writer = context.getWriter();
        writer.writeStringAttribute("phases1", letters(line.getPhases1()));
        writer.writeStringAttribute("phases2", letters(line.getPhases2()));
        int size = line.getPhases1().size();
        List<Integer> lower = IntStream.range(0, size * size).filter(k -> k % size <= k / size).boxed().toList();
        writeChildren(writer, TERM, lower, k -> {
            int row = k / size;
            int column = k % size;
            writer.writeIntAttribute("row", row + 1);
            writer.writeIntAttribute("column", column + 1);
            writer.writeDoubleAttribute("r", line.getR(row, column));
            writer.writeDoubleAttribute("x", line.getX(row, column));
            writer.writeDoubleAttribute("g", line.getG(row, column), 0);
            writer.writeDoubleAttribute("b", line.getB(row, column), 0);
        });
    }

    @Override
    PhaseImpedances parse(TreeDataReader reader) {
        String first = required("phases1", reader.readStringAttribute("phases1"));
        List<Phase> phases1 = phases(first);
        List<Phase> phases2 = phases(Objects.requireNonNullElse(reader.readStringAttribute("phases2"), first));
        int size = phases1.size();
        double[][][] parts = new double[4][size][size];
        Set<List<Integer>> given = new HashSet<>();
        readChildren(reader, TERM, () -> {
            int row = reader.readIntAttribute("row", 0) - 1;
            int column = reader.readIntAttribute("column", 0) - 1;
            if (Math.min(row, column) < 0 || Math.max(row, column) >= size
                    || !given.add(List.of(Math.max(row, column), Math.min(row, column)))) {
                throw new InputException("each term needs a pair of its own, of a row and a column from 1 to " + size);
            }
            double[] values = {reader.readDoubleAttribute("r"), reader.readDoubleAttribute("x"),
                reader.readDoubleAttribute("g", 0), reader.readDoubleAttribute("b", 0)};
            for (int part = 0; part < values.length; part++) {
                parts[part][row][column] = values[part];
                parts[part][column][row] = values[part];
            }
            return ended(reader, row);
        });
        if (!IntStream.range(0, size).allMatch(k -> given.contains(List.of(k, k)))) {
            throw new InputException("each conductor needs its term on the diagonal");
        }
        return new PhaseImpedances(phases1, phases2, parts[0], parts[1], parts[2], parts[3]);
    }

    private static String letters(List<Phase> phases) {
        return phases.stream().map(Phase::name).collect(Collectors.joining());
    }

    private static List<Phase> phases(String letters) {
        if (!letters.matches("[ABC]{1,3}")) {
            throw new InputException("phases are one to three of the letters A, B and C, got '" + letters + "'");
        }
        return letters.chars().mapToObj(letter -> Phase.ALL.get(letter - 'A')).toList();
    }
}
