package org.openhif.io.csv;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openhif.io.SourceHealth;
import org.openhif.io.TolerantFrames;
import org.openhif.model.Frame;
import org.openhif.model.FrameSource;
import org.openhif.model.TimeFormat;

/** The frames of files of which some are followed live. */
final class PipedFrames implements TolerantFrames {
    private final FrameSource frames;
    private final List<LiveInput> inputs;
    private double trustedTime;

    PipedFrames(FrameSource frames, List<LiveInput> inputs) {
        this.frames = frames;
        this.inputs = inputs;
    }

    @Override
    public @Nullable Frame next() {
        double before = lead(); // a frame may be complete only once a row after a step has been read
        Frame frame = frames.next();
        if (frame != null) {
            trustedTime = frame.time() - Math.max(before, lead());
        }
        return frame;
    }

    private double lead() {
        return inputs.stream().mapToDouble(LiveInput::lead).max().orElse(0);
    }

    @Override
    public double trustedTime() {
        return trustedTime;
    }

    @Override
    public List<SourceHealth> health() {
        return inputs.stream().map(LiveInput::health).toList();
    }

    @Override
    public TimeFormat timeFormat() {
        return frames.timeFormat();
    }

    @Override
    public void close() {
        inputs.forEach(LiveInput::summarise);
        frames.close();
    }
}
