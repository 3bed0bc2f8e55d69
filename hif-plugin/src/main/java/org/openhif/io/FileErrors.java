package org.openhif.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.openhif.model.InputException;

/** Says in one line why a file could not be used. */
public final class FileErrors {
    private FileErrors() {
    }

    public static InputException cannotRead(Path file, IOException cause) {
        return new InputException(file + ": cannot be read: " + reason(cause, "no such file"), cause);
    }

    public static InputException cannotWrite(Path file, IOException cause) {
        return new InputException(file + ": cannot be written: " + reason(cause, "no such folder"), cause);
    }

    /** What the innermost cause says, on one line. */
    public static String reason(Throwable error) {
        Throwable cause = error;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String message = cause.getMessage();
        return message == null || message.isBlank() ? cause.getClass().getSimpleName()
                : message.strip().replaceAll("\\s*\\R\\s*", " ");
    }

    private static String reason(IOException cause, String whenMissing) {
        return switch (cause) {
            case NoSuchFileException e -> whenMissing;
            case AccessDeniedException e -> "permission denied";
            case FileSystemException e when e.getReason() != null -> String.valueOf(e.getReason());
            default -> reason(cause);
        };
    }
}
