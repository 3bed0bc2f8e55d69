package org.openhif.report;

import org.junit.jupiter.api.Test;

import java.util.List;

import static org.assertj.core.api.Assertions.assertThat;

class EnvelopeTest {
    private final Envelope envelope = new Envelope();

    @Test
    void oneFramesPeakAndDipOutlastAnHour() {
        for (int n = 0; n < 60 * 3600; n++) {
            envelope.add(n / 60.0, n == 6000 ? 50 : n == 6001 ? -7 : Math.sin(n));
        }

        assertThat(envelope.runs()).hasSize(1);
        assertThat(envelope.runs().getFirst()).hasSizeBetween(1000, 2048)
                .containsSubsequence(new Point(100, 50), new Point(6001 / 60.0, -7));
    }

    @Test
    void aPauseBreaksTheLine() {
        for (int second = 0; second < 100; second++) {
            envelope.add(second, second < 40 || second >= 70 ? 1 : Double.NaN);
        }

        assertThat(envelope.runs()).extracting(List::size).containsExactly(40, 30);
    }
}
