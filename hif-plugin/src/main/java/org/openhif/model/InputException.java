package org.openhif.model;

/** Input that cannot be used. The message is one line that names the cause, and is all that itools prints. */
public class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
