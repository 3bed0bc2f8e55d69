package org.openhif.model;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

class RateTest {
    /** At either end the probability p of the count seen is 2.5 %: p^n for n of n, and (1 - p)^n for none. */
    @Test
    void theIntervalIsClopperAndPearsons() {
        assertThat(Rate.of(20, 20).low()).isCloseTo(Math.pow(0.025, 1 / 20.0), within(1e-9));
        assertThat(Rate.of(0, 20).high()).isCloseTo(1 - Math.pow(0.025, 1 / 20.0), within(1e-9));
        assertThat(Rate.of(1, 20).low()).isCloseTo(1 - Math.pow(0.975, 1 / 20.0), within(1e-9));
    }
}
