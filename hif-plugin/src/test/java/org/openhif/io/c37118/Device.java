package org.openhif.io.c37118;

import com.google.common.util.concurrent.Uninterruptibles;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A PMU on loopback that plays one script to each connection in turn, and then closes that connection. */
final class Device implements AutoCloseable {
    static final int STOP = 1;
    static final int START = 2;
    static final int CFG_2 = 5;
    static final int CFG_3 = 6;

    private final ServerSocket socket = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
    private final List<Integer> commands = new CopyOnWriteArrayList<>();
    private final Thread thread;

    interface Script {
        void play(Connection connection) throws IOException, InterruptedException;
    }

    Device(Script... scripts) throws IOException {
        thread = Thread.ofPlatform().daemon().start(() -> Arrays.stream(scripts).forEach(this::play));
    }

    private void play(Script script) {
        try (Socket client = socket.accept()) {
            client.setTcpNoDelay(true);
            script.play(new Connection(client));
        } catch (IOException | InterruptedException e) {
            // The client has left, or the test is over.
        }
    }

    String address() {
        return "tcp://127.0.0.1:" + socket.getLocalPort() + "/" + Wire.ID;
    }

    /** All that it was told, once its scripts have ended. */
    List<Integer> commands() {
        Uninterruptibles.joinUninterruptibly(thread, Duration.ofSeconds(10));
        return commands;
    }

    @Override
    public void close() throws IOException {
        socket.close();
        thread.interrupt();
    }

    final class Connection {
        private final Socket client;

        Connection(Socket client) {
            this.client = client;
        }

        /** The next command that has this device's ID code. */
        int command() throws IOException {
            ByteBuffer frame = ByteBuffer.allocate(18);
            while (frame.getShort(4) != Wire.ID) {
                new DataInputStream(client.getInputStream()).readFully(frame.array());
            }
            commands.add((int) frame.getShort(14));
            return frame.getShort(14);
        }

        /** Answers each request with this configuration, until it is told to start. */
        Connection greet(byte[] configuration) throws IOException {
            while (command() != START) {
                send(configuration);
            }
            return this;
        }

        Connection await(int wanted) throws IOException {
            return command() == wanted ? this : await(wanted);
        }

        Connection send(byte[]... parts) throws IOException {
            client.getOutputStream().write(Wire.join(parts));
            return this;
        }

        /** Sends a few bytes at a time, each in a packet of its own. */
        Connection trickle(byte[] bytes) throws IOException, InterruptedException {
            for (int at = 0; at < bytes.length; at += 7) {
                send(Arrays.copyOfRange(bytes, at, Math.min(at + 7, bytes.length)));
                Thread.sleep(1);
            }
            return this;
        }

        /** Says nothing more, and keeps the connection until the client leaves. */
        void stall() throws IOException {
            await(STOP);
        }
    }
}
