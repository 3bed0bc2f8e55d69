package org.openhif.io.opendss;

import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The regular expression of a BatchEdit, given up on where it would take a runaway time. */
final class NamePattern {
    private static final int MAX_STEPS = 1_000_000;

    private final Value written;
    private final Pattern pattern;
    private int steps;

    NamePattern(Value written) {
        this.written = written;
        if (written.text().length() > Deck.MAX_NAME) {
            throw written.error("is longer than the limit of " + Deck.MAX_NAME + " characters");
        }
        try {
            pattern = Pattern.compile(written.text(), Pattern.CASE_INSENSITIVE);
        } catch (PatternSyntaxException e) {
            throw written.error("is not a regular expression: " + e.getDescription());
        }
    }

    boolean matches(String name) {
        steps = 0;
        return pattern.matcher(new Counted(name)).find();
    }

    private final class Counted implements CharSequence {
        private final String text;

        Counted(String text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++steps > MAX_STEPS) {
                throw written.error("takes too long to match " + Where.quote(text));
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
