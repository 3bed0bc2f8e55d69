/** From an IIDM network to the grid and its meters, and from an estimate back to the network. */
@NullMarked
package org.openhif.iidm;

import org.jspecify.annotations.NullMarked;
