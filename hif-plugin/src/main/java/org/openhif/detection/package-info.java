/** Causes of residuals, the two decision rules, the monitor and detectability. */
@NullMarked
package org.openhif.detection;

import org.jspecify.annotations.NullMarked;
