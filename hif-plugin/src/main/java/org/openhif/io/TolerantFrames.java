package org.openhif.io;

import org.openhif.model.FrameSource;

import java.util.List;

/** Frames from sources whose slips are counted and skipped, and whose clocks may be wrong. */
public interface TolerantFrames extends FrameSource {
    /** One for each source. Any thread may ask, and none waits for a frame. */
    List<SourceHealth> health();

    /** The time of the last frame in seconds, less what a wrong clock may have added to it. */
    double trustedTime();
}
