package org.openhif.io.c37118;

import com.google.common.util.concurrent.Uninterruptibles;
import org.openhif.io.FileErrors;
import org.openhif.io.csv.MeasurementsFile;
import org.openhif.model.Frame;
import org.openhif.model.InputException;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/** Serves the frames of a meter plan over TCP, as a data concentrator with the ID code 1 would. */
public final class FrameServer implements AutoCloseable {
    static final int MAX_CLIENTS = 16;
    private static final int QUEUED_MESSAGES = 512;
    private static final Duration CLOSING = Duration.ofSeconds(2);
    private static final byte[] END = {};
    private static final String HEADER = "Open HIF: simulated readings, not those of a real network";

    private final ServedPlan plan;
    private final ServerSocket socket;
    private final Set<Client> clients = ConcurrentHashMap.newKeySet();
    private final CountDownLatch firstStart = new CountDownLatch(1);

    private FrameServer(ServedPlan plan, ServerSocket socket) {
        this.plan = plan;
        this.socket = socket;
    }

    /**
     * Starts to listen; port 0 takes any free one.
     *
     * @param frequency nominal, in Hz
     */
    public static FrameServer open(InetSocketAddress address, MeasurementsFile meters, double frameRate,
                                   double frequency) {
        ServedPlan plan = new ServedPlan(meters, frameRate, frequency);
        ConfigurationWriter.messages(plan.configuration(), Message.Type.CFG_3); // refuses names that are too long
        String cannot = "Cannot serve on " + address.getHostString() + ":" + address.getPort() + ": ";
        if (address.isUnresolved()) {
            throw new InputException(cannot + "the host is unknown");
        }
        try {
            FrameServer server = new FrameServer(plan, new ServerSocket(address.getPort(), 0, address.getAddress()));
            Thread.ofPlatform().daemon().name("pmu server").start(server::admit);
            return server;
        } catch (IOException e) {
            throw new InputException(cannot + FileErrors.reason(e), e);
        }
    }

    public int port() {
        return socket.getLocalPort();
    }

    /** Waits until a client has asked for data. */
    public void awaitClient() throws InterruptedException {
        firstStart.await();
    }

    /**
     * Sends a frame to the clients that have asked for data. One that does not keep up loses frames.
     *
     * @param startSecond the second since 1970 from which the frame's time counts
     */
    public void send(Frame frame, long startSecond) {
        byte[] bytes = plan.data(frame, startSecond).encode();
        clients.stream().filter(client -> client.started).forEach(client -> client.queue.offer(bytes));
    }

    private void admit() {
        while (!socket.isClosed()) {
            try {
                Socket connection = socket.accept();
                if (clients.size() < MAX_CLIENTS && !socket.isClosed()) {
                    new Client(connection).start();
                } else {
                    connection.close();
                }
            } catch (IOException e) {
                Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100)); // closed, or out of descriptors
            }
        }
    }

    /** Lets the clients take what is queued for them, for a short while. */
    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            long deadline = System.nanoTime() + CLOSING.toNanos();
            clients.forEach(client -> client.queue.offer(END));
            for (Client client : clients) {
                Uninterruptibles.joinUninterruptibly(client.writer, Duration.ofNanos(deadline - System.nanoTime()));
                client.drop();
            }
        }
    }

    private final class Client {
        private final Socket connection;
        private final BlockingQueue<byte[]> queue = new ArrayBlockingQueue<>(QUEUED_MESSAGES);
        private final Thread writer = Thread.ofPlatform().daemon().name("pmu server data").unstarted(this::write);
        private volatile boolean started;

        Client(Socket connection) {
            this.connection = connection;
        }

        void start() {
            clients.add(this);
            writer.start();
            Thread.ofPlatform().daemon().name("pmu server commands").start(this::read);
        }

        private void read() {
            MessageScanner scanner = new MessageScanner(new Counters("client"));
            byte[] buffer = new byte[256];
            try {
                InputStream in = connection.getInputStream();
                for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                    scanner.scan(ByteBuffer.wrap(buffer, 0, count)).stream()
                            .filter(message -> message.id() == ServedPlan.ID)
                            .forEach(message -> message.request().ifPresent(this::obey));
                }
            } catch (IOException e) {
                // The client has gone, as at the end of its stream.
            } finally {
                drop();
            }
        }

        private void obey(Message.Request request) {
            switch (request) {
                case STOP -> started = false;
                case START -> {
                    started = true;
                    firstStart.countDown();
                }
                case HEADER -> queue.offer(Message.now(Message.Type.HEADER, ServedPlan.ID,
                        HEADER.getBytes(StandardCharsets.US_ASCII)).encode());
                case CFG_1, CFG_2, CFG_3 -> ConfigurationWriter.messages(plan.configuration(),
                        Message.Type.valueOf(request.name())).forEach(message -> queue.offer(message.encode()));
            }
        }

        private void write() {
            try {
                connection.setTcpNoDelay(true);
                for (byte[] bytes = queue.take(); bytes.length > 0; bytes = queue.take()) {
                    connection.getOutputStream().write(bytes);
                }
            } catch (IOException | InterruptedException e) {
                // The client has gone or was dropped.
            } finally {
                drop();
            }
        }

        void drop() {
            clients.remove(this);
            writer.interrupt();
            try {
                connection.close();
            } catch (IOException e) {
                // Nothing is left to send on it.
            }
        }
    }
}
