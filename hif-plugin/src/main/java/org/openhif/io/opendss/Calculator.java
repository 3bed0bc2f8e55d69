package org.openhif.io.opendss;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The arithmetic that a deck may write in place of a number, in reverse Polish notation. Angles are in degrees. */
final class Calculator {
    private static final Map<String, DoubleBinaryOperator> BINARY = Map.of(
            "+", (a, b) -> a + b, "-", (a, b) -> a - b, "*", (a, b) -> a * b, "/", (a, b) -> a / b, "^", Math::pow,
            "atan2", (a, b) -> Math.toDegrees(Math.atan2(a, b)));
    private static final Map<String, DoubleUnaryOperator> UNARY = Map.ofEntries(
            Map.entry("sqr", a -> a * a), Map.entry("sqrt", Math::sqrt), Map.entry("inv", a -> 1 / a),
            Map.entry("ln", Math::log), Map.entry("log10", Math::log10), Map.entry("exp", Math::exp),
            Map.entry("sin", a -> Math.sin(Math.toRadians(a))), Map.entry("asin", a -> Math.toDegrees(Math.asin(a))),
            Map.entry("cos", a -> Math.cos(Math.toRadians(a))), Map.entry("acos", a -> Math.toDegrees(Math.acos(a))),
            Map.entry("tan", a -> Math.tan(Math.toRadians(a))), Map.entry("atan", a -> Math.toDegrees(Math.atan(a))));

    private Calculator() {
    }

    /** NaN unless the terms leave exactly one number. */
    static double evaluate(List<Value> terms) {
        Deque<Double> stack = new ArrayDeque<>();
        for (Value term : terms) {
            DoubleUnaryOperator unary = UNARY.get(term.word());
            DoubleBinaryOperator binary = BINARY.get(term.word());
            if (term.isNumber()) {
                stack.push(Double.parseDouble(term.text()));
            } else if (term.word().equals("pi")) {
                stack.push(Math.PI);
            } else if (unary != null && !stack.isEmpty()) {
                stack.push(unary.applyAsDouble(stack.pop()));
            } else if (stack.size() > 1 && (binary != null || term.word().equals("swap"))) {
                double last = stack.pop();
                double first = stack.pop();
                if (binary == null) {
                    stack.push(last);
                }
                stack.push(binary == null ? first : binary.applyAsDouble(first, last));
            } else {
                return Double.NaN;
            }
        }
        return stack.size() == 1 ? stack.pop() : Double.NaN;
    }
}
