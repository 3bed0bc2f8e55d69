package org.openhif.report;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.openhif.model.Rate;

class StudyReportTest {
    /** The exact intervals begin at 0.025^(1/1000) = 99.63 %, and end at 1 - 0.025^(1/300) = 1.222 %. */
    @Test
    void anIntervalIsRoundedOutwards() {
        assertThat(StudyReport.rate(Rate.of(1000, 1000)).toString()).contains("(99 to 100)");
        assertThat(StudyReport.rate(Rate.of(0, 300)).toString()).contains("(0 to 1.3)");
    }
}
