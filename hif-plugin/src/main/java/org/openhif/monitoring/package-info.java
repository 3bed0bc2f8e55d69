/** Frames in time: standing errors, noise, windows, the life of an alarm, and the saved state. */
@NullMarked
package org.openhif.monitoring;

import org.jspecify.annotations.NullMarked;
