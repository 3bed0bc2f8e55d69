package org.openhif.benchmark;

import org.openhif.model.Frame;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;

/** A simulated run in a file of floats, which is quick to read and takes no heap. */
final class StoredFrames extends AbstractList<Frame> {
    private final FloatBuffer values;
    private final int readings;

    StoredFrames(Path file, int readings) throws IOException {
        this.readings = readings;
        try (FileChannel channel = FileChannel.open(file)) {
            values = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size()).load().asFloatBuffer();
        }
    }

    /** The file appears only when it is whole. */
    static void write(Path file, Stream<Frame> frames) throws IOException {
        Path partial = Files.createTempFile(Files.createDirectories(file.getParent()), "partial", null);
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
            for (Iterator<Frame> each = frames.iterator(); each.hasNext();) {
                for (double value : each.next().values()) {
                    out.writeFloat((float) value);
                }
            }
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public Frame get(int index) {
        double[] frame = new double[readings];
        Arrays.setAll(frame, m -> values.get(index * readings + m));
        return new Frame((double) index / Workload.RATE, frame);
    }

    @Override
    public int size() {
        return values.capacity() / readings;
    }
}
