/** The immutable three-phase network and its load flow. Units are V, A, VA, ohm and siemens, for one phase. */
@NullMarked
package org.openhif.grid;

import org.jspecify.annotations.NullMarked;
