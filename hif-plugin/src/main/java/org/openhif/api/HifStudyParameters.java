package org.openhif.api;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.databind.JsonNode;
import com.powsybl.commons.config.PlatformConfig;
import org.openhif.io.json.ScenarioFile;
import org.openhif.model.Arc;
import org.openhif.model.Conditions;
import org.openhif.model.Detector;
import org.openhif.model.Phase;
import org.openhif.model.Place;
import org.openhif.simulation.PaperReproduction;
import org.openhif.simulation.StudyDesign;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parameters of {@link HifStudy}; module {@code hif-study-default-parameters}. */
@SuppressWarnings("unchecked") // PowSyBl's AbstractExtendable narrows the type of getExtensions()
public final class HifStudyParameters extends DetectionGoalParameters<HifStudyParameters> {
    private static final Pattern PLACE = Pattern.compile("(.+):([ABCabc])");

    private int seed = 1;
    private int runs = 100;
    private List<Detector> detectors = List.of(Detector.values());
    private List<String> places = List.of();
    private List<Double> currents = List.of(0.25, 0.5, 1.0, 2.0, 4.0);
    private boolean breaks;
    private List<String> breakPlaces = List.of();
    private List<Double> noises = List.of(1.0);
    private Conditions conditions = Conditions.IDEAL;
    private Arc arc = Arc.DEFAULT;
    private int healthyFrames = 60;
    private double frequency = 60;
    private boolean paper;

    public HifStudyParameters() {
        super("hif-study-default-parameters", HifStudyParameters.class);
    }

    /** The defaults, changed by the platform configuration. */
    public static HifStudyParameters load() {
        return new HifStudyParameters().update(PlatformConfig.defaultConfig());
    }

    public int getSeed() {
        return seed;
    }

    public HifStudyParameters setSeed(int seed) {
        this.seed = seed;
        return this;
    }

    public int getRuns() {
        return runs;
    }

    /** Each run plays every place and current once; 100 by default. */
    public HifStudyParameters setRuns(int runs) {
        this.runs = checked(runs >= 1 && runs <= 10_000_000, "runs must be between 1 and 10000000", runs);
        return this;
    }

    public List<Detector> getDetectors() {
        return detectors;
    }

    /** All three by default. */
    public HifStudyParameters setDetectors(List<Detector> detectors) {
        this.detectors = checked(detectors != null && !detectors.isEmpty()
                && detectors.stream().allMatch(Objects::nonNull), "detectors must name one or more", detectors)
                .stream().distinct().sorted().toList();
        return this;
    }

    public List<String> getPlaces() {
        return places;
    }

    /** Ids of buses or lines with a phase, as in B20:A. With none, the default, each run draws a place anew. */
    public HifStudyParameters setPlaces(List<String> places) {
        this.places = conductors("places must each be a bus or line and a phase, as in B20:A", places);
        return this;
    }

    private static List<String> conductors(String expectation, List<String> names) {
        return checked(names != null && names.stream().allMatch(name -> name != null && PLACE.matcher(name).matches()),
                expectation, names).stream().distinct().toList();
    }

    public boolean isBreaks() {
        return breaks;
    }

    /** Whether each run also breaks a conductor that it draws anew; not by default. */
    public HifStudyParameters setBreaks(boolean breaks) {
        this.breaks = breaks;
        return this;
    }

    public List<String> getBreakPlaces() {
        return breakPlaces;
    }

    /** Ids of lines with a phase, as in L6-7:C, each of which breaks in every run; none by default. */
    public HifStudyParameters setBreakPlaces(List<String> breakPlaces) {
        this.breakPlaces = conductors("breakPlaces must each be a line and a phase, as in L6-7:C", breakPlaces);
        return this;
    }

    public List<Double> getCurrents() {
        return currents;
    }

    /** A RMS; 0.25, 0.5, 1, 2 and 4 by default. */
    public HifStudyParameters setCurrents(List<? extends Number> currents) {
        this.currents = ascending("currents", currents);
        return this;
    }

    public List<Double> getNoises() {
        return noises;
    }

    /** Multiples of the meters' standard deviations, of which the detectors are told; 1 by default. */
    public HifStudyParameters setNoises(List<? extends Number> noises) {
        this.noises = ascending("noises", noises);
        return this;
    }

    private static List<Double> ascending(String name, List<? extends Number> values) {
        return checked(values != null && !values.isEmpty() && values.stream().allMatch(Objects::nonNull),
                name + " must hold one number or more", values).stream()
                .map(value -> positive("each of " + name, value.doubleValue())).distinct().sorted().toList();
    }

    public Conditions getConditions() {
        return conditions;
    }

    /** What the detectors are not told of; by default nothing. */
    public HifStudyParameters setConditions(Conditions conditions) {
        this.conditions = Objects.requireNonNull(conditions);
        return this;
    }

    @JsonSetter("conditions")
    void readConditions(JsonNode given) {
        conditions = ScenarioFile.conditions("conditions", given);
    }

    public Arc getArc() {
        return arc;
    }

    /** The arc that the monitor is tried on. */
    public HifStudyParameters setArc(Arc arc) {
        this.arc = Objects.requireNonNull(arc);
        return this;
    }

    @JsonSetter("arc")
    void readArc(JsonNode given) {
        arc = given.isNull() ? Arc.DEFAULT : ScenarioFile.arc("arc", given);
    }

    public int getHealthyFrames() {
        return healthyFrames;
    }

    /** Judged in each run, for the false-alarm rates; 60 by default. */
    public HifStudyParameters setHealthyFrames(int healthyFrames) {
        this.healthyFrames = checked(healthyFrames >= 1, "healthyFrames must be 1 or more", healthyFrames);
        return this;
    }

    public double getFrequency() {
        return frequency;
    }

    /** Of the network, in Hz; 60 by default. */
    public HifStudyParameters setFrequency(double frequency) {
        this.frequency = checked(frequency >= 10 && frequency <= 400, "frequency must be between 10 and 400",
                frequency);
        return this;
    }

    public boolean isPaper() {
        return paper;
    }

    /** Whether to reproduce the paper's case study, which brings its own places, currents and detectors. */
    public HifStudyParameters setPaper(boolean paper) {
        this.paper = paper;
        return this;
    }

    StudyDesign design() {
        checked(!paper || noises.size() == 1, "noises must be a single one in the paper's study", noises);
        if (breaks || !breakPlaces.isEmpty()) {
            checked(!paper, "paper must be false in a study of breaks", paper);
            checked(!detectors.equals(List.of(Detector.PUBLISHED)),
                    "detectors must hold CALIBRATED or MONITOR in a study of breaks", detectors);
        }
        return new StudyDesign(seed, runs, paper ? List.of(Detector.values()) : detectors,
                paper ? PaperReproduction.targets() : targets(), noises, conditions, arc, healthyFrames,
                getFrameRate(), frequency, getWindow(), getProbability(), getFalseAlarmProbability(),
                monitorSettings());
    }

    /** The breaks come last, so that the faults have the same draws with and without them. */
    private List<StudyDesign.Target> targets() {
        List<StudyDesign.Target> targets = new ArrayList<>();
        if (places.isEmpty()) {
            currents.forEach(current -> targets.add(new StudyDesign.Target(null, current)));
        }
        parsed(places).forEach(place -> currents.forEach(
                current -> targets.add(new StudyDesign.Target(place, current))));
        if (breaks) {
            targets.add(StudyDesign.Target.ofBreak(null));
        }
        parsed(breakPlaces).forEach(wire -> targets.add(StudyDesign.Target.ofBreak(wire)));
        return List.copyOf(targets);
    }

    private static List<Place> parsed(List<String> names) {
        return names.stream().map(PLACE::matcher).filter(Matcher::matches)
                .map(place -> new Place(place.group(1), Phase.valueOf(place.group(2).toUpperCase(Locale.ROOT))))
                .distinct().toList();
    }
}
