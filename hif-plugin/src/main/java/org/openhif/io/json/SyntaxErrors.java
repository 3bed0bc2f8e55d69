package org.openhif.io.json;

import com.fasterxml.jackson.core.JsonProcessingException;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says what is wrong with a JSON text. The parser's own messages name its options, which a user cannot set. */
final class SyntaxErrors {
    /** The first pattern that is found in the parser's message gives ours. */
    private static final List<Map.Entry<Pattern, String>> WORDS = List.of(
            rule("Duplicate field ('.*?')(?:$|\\n)", "the field $1 is there twice"),
            rule("end-of-input", "it ends too early; a closing bracket or quote is missing"),
            rule("Trailing token", "there is more text after the closing bracket"),
            rule("comment|character \\('[/#]'", "comments are not allowed"),
            rule("character \\('['\u2018\u2019\u201c\u201d]'", "names and text need straight double quotes"),
            rule("character \\('[}\\]]'.*(?:field name|a value|valid value)",
                    "a comma before a closing bracket, or a missing value"),
            rule("colon to separate", "a colon is missing after a field's name"),
            rule("field name", "expected a field's name in double quotes; a number takes a decimal point"),
            rule("comma to separate", "a comma is missing, or a number has other text in it"),
            rule("close marker ('.')", "the bracket $1 closes nothing that is open"),
            rule("^\\S+ token ('.{1,60}?')", "$1 is not a number, true, false or null; text needs double quotes"),
            rule("numeric value", "a number is written as in 0.5, -20 or 1e-3"),
            rule("escape", "a backslash in text must be written twice"),
            rule("unquoted character", "text in quotes has a line break or tab in it; is a closing quote missing?"),
            rule("exceeds the maximum", "a value is too long, or the brackets are nested too deep"),
            rule("character \\(('.')", "the character $1 does not belong here"));

    private SyntaxErrors() {
    }

    private static Map.Entry<Pattern, String> rule(String pattern, String words) {
        return Map.entry(Pattern.compile(pattern), words);
    }

    static String describe(JsonProcessingException error) {
        for (Map.Entry<Pattern, String> rule : WORDS) {
            Matcher found = rule.getKey().matcher(String.valueOf(error.getOriginalMessage()));
            if (found.find()) {
                return found.groupCount() == 0 ? rule.getValue() : rule.getValue().replace("$1", found.group(1));
            }
        }
        return "there is a character that does not belong here";
    }
}
