/** What a PowSyBl script finds bound. The bound names are supported; these classes are internal. */
@NullMarked
package org.openhif.groovy;

import org.jspecify.annotations.NullMarked;
