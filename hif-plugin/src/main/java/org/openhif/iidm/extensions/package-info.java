/** IIDM extensions for what a three-phase feeder has and IIDM lacks. They are shared by all variants of a network. */
@NullMarked
package org.openhif.iidm.extensions;

import org.jspecify.annotations.NullMarked;
