/** Meters on a grid, the measurement function h(x) and its Jacobian. */
@NullMarked
package org.openhif.metering;

import org.jspecify.annotations.NullMarked;
