package org.openhif.tools;

import com.powsybl.iidm.network.Network;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.openhif.iidm.NetworkModel;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.InputException;
import org.openhif.model.MeterPlan;
import org.openhif.model.MonitorListener;
import org.openhif.model.MonitorStatus;
import org.openhif.model.MonitorTrace;
import org.openhif.model.StateEstimate;
import org.openhif.model.TimeFormat;
import org.openhif.report.Feeder;
import org.openhif.report.MonitorReport;

/** Keeps a monitor's report. A live one is fed and drawn on a thread of its own, so that no alarm waits for a page. */
final class MonitorReporter implements MonitorListener {
    private final ReportFile file;
    private final Network network;
    private final MeterPlan plan;
    private final boolean live;
    private final Consumer<String> warnings;
    private final MonitorReport report;
    private final Executor inOrder;
    private final AtomicBoolean refreshDue = new AtomicBoolean();
    private NetworkModel model;
    private Feeder feeder;

    MonitorReporter(ReportFile file, Network network, MeterPlan plan, boolean live, Consumer<String> warnings) {
        this.file = file;
        this.network = network;
        this.plan = plan;
        this.live = live;
        this.warnings = warnings;
        inOrder = live ? Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory()) : Runnable::run;
        readNetwork();
        report = new MonitorReport(feeder);
    }

    void setTimeFormat(TimeFormat format) {
        report.setTimeFormat(format);
    }

    /** @param places how many there are now where a fault may be */
    void networkChanged(int places) {
        readNetwork();
        inOrder.execute(() -> report.setPlaces(places));
    }

    private void readNetwork() {
        model = NetworkModel.of(network, plan);
        feeder = file.feeder(network, model);
    }

    @Override
    public void onAlarm(Alarm alarm) {
        inOrder.execute(() -> report.onAlarm(alarm));
    }

    @Override
    public void onStatus(MonitorStatus status) {
        inOrder.execute(() -> report.onStatus(status));
        refresh();
    }

    void onFrame(Frame frame, Optional<MonitorTrace> trace) {
        Feeder topology = feeder;
        Supplier<StateEstimate> estimate = ReportFile.estimate(model, frame);
        inOrder.execute(() -> report.add(frame.time(), trace.orElse(null), topology, estimate));
    }

    /** Brings the page of a live run up to date. A full disk must not stop the watching, so a failure is a warning. */
    void refresh() {
        if (live && !refreshDue.getAndSet(true)) {
            inOrder.execute(() -> {
                refreshDue.set(false);
                tolerating(() -> file.refresh(report::html));
            });
        }
    }

    private void tolerating(Runnable writing) {
        try {
            writing.run();
        } catch (InputException e) {
            warnings.accept(String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            warnings.accept("the report is not up to date. " + HifTool.outOfMemory(e));
        }
    }

    /** Writes the last page of a run that has failed. */
    void writeIfPossible() {
        tolerating(this::write);
    }

    void write() {
        CompletableFuture.runAsync(() -> { }, inOrder).join();
        file.write(report::html);
    }
}
