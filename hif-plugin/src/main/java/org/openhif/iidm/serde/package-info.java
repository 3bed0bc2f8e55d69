/** How our IIDM extensions are saved in XIIDM, JIIDM and BIIDM. PowSyBl finds these classes; they are not an API. */
@NullMarked
package org.openhif.iidm.serde;

import org.jspecify.annotations.NullMarked;
