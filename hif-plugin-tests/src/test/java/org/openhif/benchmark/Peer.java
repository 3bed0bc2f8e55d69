package org.openhif.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;

import java.io.IOException;
import java.util.Map;

/** The time of power-grid-model on feeders of the same size and meters, from a command that the user names. */
final class Peer {
    static final String COMMAND = "benchmark.peer";
    /** Frames times buses in its batch. */
    private static final int WORK = 100_000;

    private Peer() {
    }

    static Map<Figure, Double> measure(Workload workload) throws IOException, InterruptedException {
        if (!workload.name().matches("\\d+")) {
            return Map.of();
        }
        String command = System.getProperty(COMMAND) + " --copies " + workload.name() + " --frames "
                + Math.max(2, WORK / workload.buses());
        Process peer = new ProcessBuilder("sh", "-c", command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
        byte[] output = peer.getInputStream().readAllBytes();
        if (peer.waitFor() != 0) {
            throw new IOException(command + " ended with status " + peer.exitValue());
        }
        JsonNode answer = new ObjectMapper().readTree(output);
        JsonNode method = answer.path("iterative_linear");
        if (answer.path("buses").asInt() != workload.buses() || !method.path("microseconds").isNumber()
                || method.path("failedFrames").asInt() > 0) {
            throw new IOException(command + " gave no time for all frames of " + workload.buses() + " buses: "
                    + answer);
        }
        return Map.of(Figure.PEER, method.path("microseconds").asDouble() / 1e3);
    }
}
