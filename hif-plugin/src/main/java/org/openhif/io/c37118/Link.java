package org.openhif.io.c37118;

import org.jspecify.annotations.Nullable;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One connection to a device: commands out, messages in. Interrupting its thread ends any wait. */
final class Link implements Closeable {
    private final PmuSource.Live source;
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocate(Message.MAX_BYTES);
    private final MessageScanner answers;
    private final MessageScanner datagrams;
    private @Nullable ByteChannel commands;
    private SharedPort.@Nullable Inbox inbox;

    Link(PmuSource.Live source, Counters counters) throws IOException {
        this.source = source;
        this.answers = new MessageScanner(counters);
        this.datagrams = new MessageScanner(counters);
    }

    void connect(Duration patience) throws IOException {
        InetSocketAddress address = new InetSocketAddress(source.host(), source.port());
        if (address.isUnresolved()) {
            throw new UnknownHostException("the host is unknown");
        }
        switch (source.mode()) {
            case TCP -> {
                SocketChannel socket = SocketChannel.open();
                commands = socket;
                socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
                socket.socket().connect(address, (int) patience.toMillis());
                if (socket.getLocalAddress().equals(address)) {
                    throw new IOException("Connection refused"); // TCP let a free local port connect to itself
                }
                socket.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                if (source.dataPort() > 0) {
                    inbox = SharedPort.open(new InetSocketAddress(socket.socket().getLocalAddress(), source.dataPort()),
                            source.id(), address.getAddress(), selector::wakeup);
                }
            }
            case UDP -> {
                DatagramChannel socket = DatagramChannel.open();
                commands = socket;
                socket.setOption(StandardSocketOptions.SO_RCVBUF, SharedPort.RECEIVE_BUFFER_BYTES).connect(address)
                        .configureBlocking(false).register(selector, SelectionKey.OP_READ);
            }
            case LISTEN -> inbox = SharedPort.open(address, source.id(), null, selector::wakeup);
        }
    }

    /** Does nothing where the device takes no commands. */
    void send(Message message) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(message.encode());
        if (commands != null && commands.write(bytes) < bytes.capacity()) {
            throw new SocketTimeoutException("it does not read commands");
        }
    }

    /** The messages that come within a time; it returns as soon as there are any bytes. */
    List<Message> receive(Duration patience) throws IOException {
        selector.select(Math.max(1, patience.toMillis()));
        selector.selectedKeys().clear();
        List<Message> messages = new ArrayList<>();
        if (commands != null) {
            if (commands.read(buffer.clear()) < 0) {
                throw new EOFException("it closed the connection");
            }
            messages.addAll(answers.scan(buffer.flip()));
        }
        if (inbox != null) {
            inbox.drain(datagram -> messages.addAll(datagrams.scan(datagram)));
        }
        return messages;
    }

    @Override
    public void close() throws IOException {
        try (selector) {
            if (inbox != null) {
                inbox.close();
            }
        } finally {
            if (commands != null) {
                commands.close();
            }
        }
    }
}
