/** The itools commands: arguments in, tables and files out. Internal. */
@NullMarked
package org.openhif.tools;

import org.jspecify.annotations.NullMarked;
