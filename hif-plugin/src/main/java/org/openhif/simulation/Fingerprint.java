package org.openhif.simulation;

import org.openhif.grid.Branch;
import org.openhif.grid.Grid;
import org.openhif.grid.Injection;
import org.openhif.model.Measurement;
import org.openhif.model.Reporting;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells studies apart by all that decides their result. The order and the format of the network file do not count. */
public final class Fingerprint {
    private Fingerprint() {
    }

    public static String of(Study study) {
        Study.Metered truth = study.levels().getFirst().truth();
        Grid grid = truth.grid();
        String text = Stream.of(
                Stream.of(String.valueOf(Study.class.getPackage().getImplementationVersion()),
                        study.design().toString().replaceAll(", repeatValues=\\w+", "")),
                truth.meters().stream().map(meter -> describe(meter.measurement())),
                grid.buses().stream().map(bus -> bus.id() + " " + (float) bus.nominalVoltage()).sorted(),
                grid.slackBuses().stream().map(bus -> grid.buses().get(bus).id()).sorted(),
                grid.branches().stream().map(branch -> describe(grid, branch)).sorted(),
                grid.injections().stream().map(injection -> describe(grid, injection)).sorted())
                .flatMap(part -> part).collect(Collectors.joining("\n"));
        try {
            return HexFormat.of().formatHex(
                    MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The text that stored task files were made with. How a meter reports has no part in a study. */
    private static String describe(Measurement meter) {
        return meter.toString().replace(", reporting=" + Reporting.UNSTATED, "");
    }

    /** In single precision, as the last bit of a sine may differ between a cluster's nodes. */
    private static String describe(Grid grid, Branch branch) {
        return branch.id() + branch.terminals().stream().map(end -> grid.buses().get(end.bus()).id()).toList()
                + Stream.of(branch.incidence(), branch.impedance(), branch.shunt())
                        .flatMapToDouble(matrix -> Arrays.stream(matrix.data)).mapToObj(value -> (float) value)
                        .toList();
    }

    private static String describe(Grid grid, Injection injection) {
        return List.of(injection.id(), grid.buses().get(injection.bus()).id(), injection.legs(), injection.response(),
                injection.source(), injection.targetVoltage()).toString();
    }
}
