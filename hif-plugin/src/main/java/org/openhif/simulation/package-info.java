/** The arc model, the simulator of scenarios, and Monte Carlo studies. */
@NullMarked
package org.openhif.simulation;

import org.jspecify.annotations.NullMarked;
