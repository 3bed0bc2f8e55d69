package org.openhif.tools;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.openhif.io.SourceHealth;
import org.openhif.model.FindingKind;
import org.openhif.model.MonitorStatus;
import org.openhif.report.FeederStatus;

/** The feeders' status in Prometheus's text format. No other class needs its client library. */
final class Metrics {
    private final List<FeederStatus> feeders;
    private final MetricSnapshots.Builder snapshots = MetricSnapshots.builder();

    private Metrics(List<FeederStatus> feeders) {
        this.feeders = feeders;
    }

    /** One series of a feeder: its further labels, and its value. */
    private record Series(Labels labels, double value) {
        static Stream<Series> of(double value) {
            return Stream.of(new Series(Labels.EMPTY, value));
        }

        static Series of(String label, Object text, double value) {
            return new Series(Labels.of(label, text.toString()), value);
        }
    }

    static StatusServer.Answer of(List<FeederStatus> feeders) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, new Metrics(feeders).collect());
        return new StatusServer.Answer(200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
    }

    private MetricSnapshots collect() {
        gauge("hif_state", "1 for the state that the monitor is in", feeder -> Stream.of(MonitorStatus.Kind.values())
                .map(state -> Series.of("state", state, state == feeder.state() ? 1 : 0)));
        gauge("hif_watched_places", "Places that are watched", feeder -> Series.of(feeder.watchedPlaces()));
        gauge("hif_blind_places", "Places that are blind", feeder -> Series.of(feeder.blindPlaces().size()));
        gauge("hif_open_alarms", "Alarms that stand", feeder -> Stream.of(FindingKind.values()).map(kind -> Series.of(
                "kind", kind,
                (double) feeder.alarms().stream().filter(alarm -> alarm.finding().kind() == kind).count())));
        counter("hif_alarms_raised", "Alarms raised since the start", feeder -> Stream.of(FindingKind.values())
                .map(kind -> Series.of("kind", kind, feeder.raised().getOrDefault(kind, 0L))));
        gauge("hif_detectable_current_amperes", "The smallest fault found at the best, median and worst watched place",
                feeder -> feeder.sensitivityRange().entrySet().stream()
                        .map(place -> Series.of("place", place.getKey(), place.getValue())));
        counter("hif_frames", "Frames given to the monitor", feeder -> Series.of((double) feeder.frames()));
        gauge("hif_frame_time_seconds", "The time stamp of the last frame",
                feeder -> Double.isNaN(feeder.time()) ? Stream.empty() : Series.of(feeder.time()));
        gauge("hif_silence_seconds", "The time since the last frame",
                feeder -> Series.of(feeder.silence().toMillis() / 1e3));
        gauge("hif_source_up", "1 while the source's data come and are used",
                feeder -> sources(feeder).map(source -> Series.of("source", source.source(), source.up() ? 1 : 0)));
        counter("hif_source_events", "What became of the source's frames or rows", feeder -> sources(feeder)
                .flatMap(source -> source.counts().entrySet().stream().map(count -> new Series(
                        Labels.of("source", source.source(), "event", count.getKey()), count.getValue()))));
        return snapshots.build();
    }

    /** A source that is named twice has one series. */
    private static Stream<SourceHealth> sources(FeederStatus feeder) {
        Set<String> seen = new HashSet<>();
        return feeder.sources().stream().filter(source -> seen.add(source.source()));
    }

    private Stream<Series> all(Function<FeederStatus, Stream<Series>> series) {
        return feeders.stream().flatMap(feeder -> series.apply(feeder)
                .map(one -> new Series(one.labels().add("feeder", feeder.name()), one.value())));
    }

    private void gauge(String name, String help, Function<FeederStatus, Stream<Series>> series) {
        GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
        all(series).forEach(one -> gauge.dataPoint(
                GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(one.labels()).value(one.value()).build()));
        snapshots.metricSnapshot(gauge.build());
    }

    /** The format adds _total to its name. */
    private void counter(String name, String help, Function<FeederStatus, Stream<Series>> series) {
        CounterSnapshot.Builder counter = CounterSnapshot.builder().name(name).help(help);
        all(series).forEach(one -> counter.dataPoint(
                CounterSnapshot.CounterDataPointSnapshot.builder().labels(one.labels()).value(one.value()).build()));
        snapshots.metricSnapshot(counter.build());
    }
}
