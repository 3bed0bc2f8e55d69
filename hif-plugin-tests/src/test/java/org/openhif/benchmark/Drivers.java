package org.openhif.benchmark;

import java.io.IOException;
import java.util.List;

/** Runs one of the rows that JMH does not suit, and prints its figures. {@link Benchmarks} starts it. */
public final class Drivers {
    private Drivers() {
    }

    /** The arguments are the row, the workload, and whether the run is short. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Row row = Row.valueOf(args[0]);
        Workload workload = Workload.of(args[1]);
        boolean brief = Boolean.parseBoolean(args[2]);
        List<Figure> figures = switch (row) {
            case ALLOCATION -> Allocation.measure(workload, brief ? 2000 : 6000);
            case REALTIME -> RealTime.measure(workload, brief ? 5 : 25);
            case LARGE -> Scaling.measure(workload, brief ? 1 : 2);
            case THREADS -> TwoThreads.measure(workload, brief ? 1 : 3);
            case COMMAND -> Commands.monitor(workload, brief ? 3000 : 6000, brief ? 1 : 3);
            case EXAMPLE -> Commands.example(workload, brief ? 3 : 5);
            default -> throw new IllegalArgumentException(row + " is a JMH benchmark");
        };
        figures.forEach(figure -> System.out.println(figure.cells()));
    }
}
