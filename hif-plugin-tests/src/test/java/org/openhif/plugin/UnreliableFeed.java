package org.openhif.plugin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.io.Closeables;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * Sends the readings of {@link ThreeBuses} in real time, through a named pipe or from two PMUs on loopback. During a
 * storm one upset after another hits them, and at some moment a fault begins to burn.
 */
final class UnreliableFeed implements AutoCloseable {
    static final double FAULT_AMPERES = 5;
    private static final List<List<Integer>> BUSES_OF_PMU = List.of(List.of(0, 1), List.of(2));
    /** In seconds: a missed leap second, a wrong hour, and a GPS week that has rolled over. */
    private static final List<Integer> CLOCK_ERRORS = List.of(1, -1, 3600, -3600, 619_315_200, -619_315_200);
    private static final double LONGEST_UPSET = 5;

    enum Transport { PIPE, TCP, SHARED_UDP_PORT }

    private enum Kind { SILENCE, WRONG_CLOCK, ONE_WRONG_STAMP, GARBAGE, BAD_READINGS, NEW_CONFIGURATION, LOST_LOCK }

    /**
     * @param start in seconds from that of the storm
     * @param pmus  a bit for each PMU that it hits
     */
    private record Upset(Kind kind, double start, double end, int pmus, int clockError) {
    }

    private final String name;
    private final Transport transport;
    private final Random random;
    private final List<Upset> upsets = new ArrayList<>();
    private final double onset;
    private final Path pipe;
    private final List<ServerSocket> servers = new ArrayList<>();
    private final DatagramSocket datagrams = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final int udpPort;
    private final AtomicReferenceArray<OutputStream> links = new AtomicReferenceArray<>(2);
    private final boolean[] reordered = new boolean[2];
    private final List<Thread> threads = new ArrayList<>();
    private volatile double stormStart = Double.POSITIVE_INFINITY;
    private volatile double connectedAt;
    private Upset lastUpset;

    UnreliableFeed(String name, Transport transport, Path folder, double stormSeconds, long seed)
            throws IOException, InterruptedException {
        this.name = name;
        this.transport = transport;
        this.random = new Random(seed);
        this.pipe = folder.resolve(name + ".pipe");
        for (double start = 0; start < stormSeconds; start = upsets.getLast().end() + random.nextDouble(0.5)) {
            upsets.add(new Upset(Kind.values()[random.nextInt(Kind.values().length)], start,
                    Math.min(stormSeconds, start + random.nextDouble(LONGEST_UPSET)), random.nextInt(1, 4),
                    CLOCK_ERRORS.get(random.nextInt(CLOCK_ERRORS.size()))));
        }
        this.onset = random.nextDouble(stormSeconds / 4);
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            this.udpPort = free.getLocalPort();
        }
        if (transport == Transport.PIPE) {
            assertEquals(0, new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor());
        }
        for (int pmu = 0; transport == Transport.TCP && pmu < 2; pmu++) {
            ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
            int link = pmu;
            servers.add(server);
            start(() -> {
                while (true) {
                    Socket client = server.accept();
                    client.setTcpNoDelay(true);
                    close(links.getAndSet(link, client.getOutputStream()));
                }
            });
        }
        start(this::send);
    }

    private void start(Callable<?> work) {
        threads.add(Thread.ofPlatform().daemon().start(new FutureTask<>(work)));
    }

    static double now() {
        return System.currentTimeMillis() / 1e3;
    }

    String name() {
        return name;
    }

    /** Its cells of a feeders file, under frames-file,pmu-source,pmu-source. */
    String cells() {
        return switch (transport) {
            case PIPE -> pipe + ",,";
            case TCP -> ",tcp://127.0.0.1:%d/1,tcp://127.0.0.1:%d/2".formatted(servers.get(0).getLocalPort(),
                    servers.get(1).getLocalPort());
            case SHARED_UDP_PORT -> ",listen://127.0.0.1:%1$d/1,listen://127.0.0.1:%1$d/2".formatted(udpPort);
        };
    }

    /** Offers the pipe to the next monitor. */
    void expectMonitor() {
        if (transport == Transport.PIPE) {
            close(links.getAndSet(0, null));
            start(() -> {
                OutputStream link = Files.newOutputStream(pipe);
                link.write(ThreeBuses.header().getBytes(StandardCharsets.UTF_8));
                connectedAt = now();
                return links.getAndSet(0, link);
            });
        }
    }

    void startStorm(double time) {
        stormStart = time;
    }

    double faultStart() {
        return stormStart + onset;
    }

    private Object send() throws InterruptedException, IOException {
        for (long frame = (long) (now() * ThreeBuses.RATE); ; frame++) {
            double time = (double) frame / ThreeBuses.RATE;
            Thread.sleep(Math.max(0, Math.round(1e3 * (time - now()))));
            Complex[][] phasors = ThreeBuses.phasors(time >= faultStart() ? FAULT_AMPERES : 0, random);
            Upset upset = upsets.stream().filter(one -> time - stormStart >= one.start()
                    && time - stormStart < one.end()).findFirst().orElse(null);
            if (transport == Transport.PIPE) {
                // A pipe's clock is judged by its own past, so it must be right at first.
                write(0, row(time, phasors, time < connectedAt + 1 ? null : upset).getBytes(StandardCharsets.UTF_8));
            } else {
                for (int pmu = 0; pmu < 2; pmu++) {
                    sendFrame(pmu, frame, phasors, upset != null && (upset.pmus() >> pmu & 1) == 1 ? upset : null);
                }
            }
            lastUpset = upset;
        }
    }

    private int clockError(Upset upset) {
        return upset != null && (upset.kind() == Kind.WRONG_CLOCK
                || upset.kind() == Kind.ONE_WRONG_STAMP && !upset.equals(lastUpset)) ? upset.clockError() : 0;
    }

    private String row(double time, Complex[][] phasors, Upset upset) {
        String row = ThreeBuses.row(time + clockError(upset), phasors);
        return upset == null ? row : switch (upset.kind()) {
            case SILENCE -> "";
            case GARBAGE -> List.of(row, row.substring(0, 60) + "\n", "\"oops," + row, row.strip() + row)
                    .get(random.nextInt(4));
            case BAD_READINGS -> row.replaceAll(upset.pmus() == 3 ? ",[^,\n]+" : ",4[^,\n]+", ",1.2.x");
            default -> row;
        };
    }

    /** After a change is announced, the phases come in another order, and the configuration that says so is late. */
    private void sendFrame(int pmu, long frame, Complex[][] phasors, Upset upset) throws IOException {
        Kind kind = upset == null ? null : upset.kind();
        boolean changing = kind == Kind.NEW_CONFIGURATION;
        boolean announced = changing && !upset.equals(lastUpset);
        if (kind == Kind.SILENCE) {
            return;
        }
        if (!changing && frame % 5 == 0) {
            write(pmu, message(0x31, pmu, frame, 0, configuration(pmu)));
        }
        ByteBuffer body = ByteBuffer.allocate(BUSES_OF_PMU.get(pmu).size() * (10 + 8 * ThreeBuses.CHANNELS.size()));
        for (int bus : BUSES_OF_PMU.get(pmu)) {
            body.putShort((short) (kind == Kind.BAD_READINGS ? 0x8000 : kind == Kind.LOST_LOCK ? 0x2000
                    : announced ? 0x400 : 0));
            order(pmu).forEach(channel -> body.putFloat((float) phasors[bus][channel].abs())
                    .putFloat((float) phasors[bus][channel].getArgument()));
            body.putFloat(50).putFloat(0);
        }
        byte[] data = message(0x01, pmu, frame, clockError(upset), body);
        if (kind == Kind.GARBAGE && random.nextBoolean()) {
            data[random.nextInt(data.length)] ^= 0x55;
        }
        write(pmu, data);
        reordered[pmu] ^= announced;
    }

    private List<Integer> order(int pmu) {
        return reordered[pmu] ? List.of(0, 1, 2, 4, 3, 5) : List.of(0, 1, 2, 3, 4, 5);
    }

    private ByteBuffer configuration(int pmu) {
        ByteBuffer body = ByteBuffer.allocate(512).putInt(1_000_000).putShort((short) BUSES_OF_PMU.get(pmu).size());
        for (int bus : BUSES_OF_PMU.get(pmu)) {
            body.put(padded("S" + bus)).putShort((short) (10 + bus)).putShort((short) 15).putShort((short) 6).putInt(0);
            order(pmu).forEach(channel -> body.put(padded(ThreeBuses.CHANNELS.get(channel))));
            order(pmu).forEach(channel -> body.putInt(channel / 3 << 24));
            body.putShort((short) 1).putShort((short) (reordered[pmu] ? 1 : 0));
        }
        return body.putShort((short) ThreeBuses.RATE);
    }

    private static byte[] padded(String name) {
        return "%-16s".formatted(name).getBytes(StandardCharsets.US_ASCII);
    }

    private static byte[] message(int type, int pmu, long frame, int clockError, ByteBuffer body) {
        ByteBuffer out = ByteBuffer.allocate(16 + body.position());
        out.put((byte) 0xaa).put((byte) type).putShort((short) out.capacity()).putShort((short) (pmu + 1))
                .putInt((int) (frame / ThreeBuses.RATE + clockError))
                .putInt((int) (frame % ThreeBuses.RATE) * (1_000_000 / ThreeBuses.RATE)).put(body.flip());
        int crc = 0xffff;
        for (int bit = 0; bit < 8 * out.position(); bit++) {
            crc = crc << 1 ^ ((crc >> 15 ^ out.get(bit / 8) >> 7 - bit % 8) & 1) * 0x1021;
        }
        return out.putShort((short) crc).array();
    }

    private void write(int pmu, byte[] bytes) throws IOException {
        OutputStream link = links.get(pmu);
        if (transport == Transport.SHARED_UDP_PORT) {
            datagrams.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), udpPort));
        } else if (link != null) {
            try {
                link.write(bytes);
            } catch (IOException e) {
                links.compareAndSet(pmu, link, null); // the monitor has gone
                close(link);
            }
        }
    }

    private static void close(Closeable link) {
        try {
            Closeables.close(link, true);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
        servers.forEach(UnreliableFeed::close);
        IntStream.range(0, links.length()).mapToObj(links::get).forEach(UnreliableFeed::close);
        datagrams.close();
    }

    @Override
    public String toString() {
        return name + ", with a fault from " + onset + " s of the storm, and " + upsets;
    }
}
