package org.openhif.benchmark;

import com.sun.management.OperatingSystemMXBean;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

import java.lang.management.ManagementFactory;
import java.util.concurrent.locks.LockSupport;

/** Time and memory, for the drivers. */
final class Clocks {
    private Clocks() {
    }

    /** In ms, of all threads: the compiler's and the collector's too. */
    static double cpu() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() / 1e6;
    }

    /** In ms. */
    static double wall() {
        return System.nanoTime() / 1e6;
    }

    static void sleepUntil(double wall) {
        while (wall() < wall) {
            LockSupport.parkNanos((long) (1e6 * (wall - wall())));
        }
    }

    /** The median wall time of a job in ms, from the runs that begin within so many seconds. */
    static double median(double seconds, Runnable job) {
        DescriptiveStatistics times = new DescriptiveStatistics();
        for (double end = wall() + 1e3 * seconds; wall() < end;) {
            double start = wall();
            job.run();
            times.addValue(wall() - start);
        }
        return times.getPercentile(50);
    }

    /** In MB, of what is still in use. */
    static double heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    }
}
