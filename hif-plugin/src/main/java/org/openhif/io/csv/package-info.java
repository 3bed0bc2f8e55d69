/** The measurements and frames files, read as people save them. Internal. */
@NullMarked
package org.openhif.io.csv;

import org.jspecify.annotations.NullMarked;
