package org.openhif.api;

import com.google.common.util.concurrent.Uninterruptibles;
import com.powsybl.iidm.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openhif.model.Alarm;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.InputException;
import org.openhif.model.MonitorListener;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

@Timeout(60)
class HifMonitorGroupTest {
    private final List<String> heard = new ArrayList<>();

    private MonitorListener listener(String feeder) {
        return alarm -> heard.add(feeder + " " + alarm.time());
    }

    /** Stands in for a monitor that raises an alarm at each frame. */
    private static void alarmAt(HifMonitorGroup.Feed feed, double... times) {
        feed.follow(FrameSource.of(Arrays.stream(times).mapToObj(time -> new Frame(time, new double[0])).toList()),
                frame -> feed.onAlarm(new Alarm(1, frame.time(), Alarm.Event.RAISED, 0, null)));
    }

    /** The first feeder starts only when the second has ended, which needs a thread for each. */
    private void runWithALateFeeder(HifMonitorGroup group) {
        CountDownLatch ended = new CountDownLatch(1);
        group.add(listener("late"), feed -> {
            Uninterruptibles.awaitUninterruptibly(ended);
            alarmAt(feed, 1, 2, 4);
        }).add(listener("early"), feed -> {
            alarmAt(feed, 2, 3);
            ended.countDown();
        }).run();
    }

    @Test
    void aReplayIsHeardByTimeAndThenByFeeder() {
        runWithALateFeeder(HifMonitorGroup.replay());

        assertThat(heard).containsExactly("late 1.0", "late 2.0", "early 2.0", "early 3.0", "late 4.0");
    }

    @Test
    void aSilentLiveFeederHoldsUpNoOther() {
        runWithALateFeeder(HifMonitorGroup.live());

        assertThat(heard).containsExactly("early 2.0", "early 3.0", "late 1.0", "late 2.0", "late 4.0");
    }

    @Test
    void aSlowListenerHoldsUpNoOtherLiveFeedersFrames() {
        CountDownLatch called = new CountDownLatch(1);
        CountDownLatch judged = new CountDownLatch(1);
        CountDownLatch following = new CountDownLatch(1);
        HifMonitorGroup.live().add(alarm -> {
            called.countDown();
            assertTrue(Uninterruptibles.awaitUninterruptibly(judged, Duration.ofSeconds(30)));
        }, feed -> {
            Uninterruptibles.awaitUninterruptibly(following);
            alarmAt(feed, 1);
        }).add(listener("quiet"), feed -> feed.follow(() -> {
            following.countDown();
            Uninterruptibles.awaitUninterruptibly(called);
            return judged.getCount() == 0 ? null : new Frame(1, new double[0]);
        }, frame -> judged.countDown())).run();
    }

    @Test
    void aFeederHearsWhatItsMonitorAloneWould() {
        List<Frame> frames = Stream.of(TwinFeeder.HEALTHY.frames(0, 11), TwinFeeder.FAULTED.frames(11, 12))
                .flatMap(List::stream).toList();
        Network network = TwinFeeder.network();
        List<Alarm> alone = new ArrayList<>();
        frames.forEach(HifMonitor.start(network, TwinFeeder.PLAN, alone::add)::push);
        List<Alarm> faulted = new ArrayList<>();
        Readings meters = Readings.of(TwinFeeder.PLAN);

        HifMonitorGroup.replay().add(network, meters.withFrames(frames), new HifMonitorParameters(), faulted::add)
                .add(network, meters.withFrames(TwinFeeder.HEALTHY.frames(0, 12)), new HifMonitorParameters(),
                        listener("healthy")).run();

        assertThat(faulted).isNotEmpty().isEqualTo(alone);
        assertThat(heard).isEmpty();
    }

    private static void followForEver(HifMonitorGroup.Feed feed, CountDownLatch ended) {
        try {
            feed.follow(() -> new Frame(0, new double[0]), frame -> { });
        } finally {
            ended.countDown();
        }
    }

    @Test
    void aFailureEndsAReplayAndIsThrown() {
        CountDownLatch ended = new CountDownLatch(1);
        HifMonitorGroup group = HifMonitorGroup.replay().add(listener("endless"), feed -> followForEver(feed, ended))
                .add(listener("broken"), feed -> {
                    throw new InputException("broken");
                });

        assertEquals("broken", assertThrows(InputException.class, group::run).getMessage());
        assertEquals(0, ended.getCount());
    }

    @Test
    void aLiveFeederOutlastsTheFailureOfAnother() {
        CompletableFuture<Thread> broken = new CompletableFuture<>();
        HifMonitorGroup group = HifMonitorGroup.live().add(listener("sound"), feed -> {
            Uninterruptibles.joinUninterruptibly(broken.join());
            alarmAt(feed, 1);
        }).add(listener("broken"), feed -> {
            broken.complete(Thread.currentThread());
            throw new InputException("broken");
        });

        assertEquals("broken", assertThrows(InputException.class, group::run).getMessage());
        assertThat(heard).containsExactly("sound 1.0");
    }

    @Test
    void anInterruptEndsAll() {
        CountDownLatch ended = new CountDownLatch(1);
        HifMonitorGroup group = HifMonitorGroup.live().add(listener("endless"), feed -> followForEver(feed, ended));
        Thread.currentThread().interrupt();

        assertThrows(CancellationException.class, group::run);
        assertTrue(Thread.interrupted());
        assertEquals(0, ended.getCount());
    }
}
