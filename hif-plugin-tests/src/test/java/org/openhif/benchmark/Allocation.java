package org.openhif.benchmark;

import com.sun.management.ThreadMXBean;
import org.apache.commons.math3.stat.StatUtils;
import org.openhif.model.Frame;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.function.Supplier;

/** The bytes that a monitor step allocates, by the JVM's own count. JMH's would include the making of frames. */
final class Allocation {
    private Allocation() {
    }

    /** The first half of the steps lets the compiler settle. */
    static List<Figure> measure(Workload workload, int steps) {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Supplier<Frame> frames = workload.frames();
        WarmMonitor monitor = new WarmMonitor(workload.prepare(), frames);
        double[] bytes = new double[steps / 2];
        for (int n = 0; n < steps; n++) {
            Frame frame = frames.get();
            long before = thread.getCurrentThreadAllocatedBytes();
            monitor.push(frame);
            bytes[n % bytes.length] = thread.getCurrentThreadAllocatedBytes() - before;
        }
        return List.of(
                Figure.of("allocated in a monitor step, mean", workload.buses(), StatUtils.mean(bytes), "bytes"),
                Figure.of("allocated in a monitor step, most", workload.buses(), StatUtils.max(bytes), "bytes"));
    }
}
