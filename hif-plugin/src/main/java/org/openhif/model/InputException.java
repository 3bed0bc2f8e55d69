package org.openhif.model;

import com.powsybl.commons.PowsyblException;

/** Input that cannot be used. The message is one line that names the cause, and is all that itools prints. */
public class InputException extends PowsyblException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
