/** What all file formats share. Internal. */
@NullMarked
package org.openhif.io;

import org.jspecify.annotations.NullMarked;
