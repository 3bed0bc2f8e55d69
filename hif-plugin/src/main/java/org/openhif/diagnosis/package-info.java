/** Hypotheses, their scores and odds, the fewest causes that explain them, and the verdict on one frame. */
@NullMarked
package org.openhif.diagnosis;

import org.jspecify.annotations.NullMarked;
