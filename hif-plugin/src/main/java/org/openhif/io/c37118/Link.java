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
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One connection to a device: commands out, messages in. Interrupting its thread ends any wait. */
final class Link implements Closeable {
    private static final int RECEIVE_BUFFER_BYTES = 1 << 20;

    private final PmuSource.Live source;
    private final Counters counters;
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocate(Message.MAX_BYTES);
    private final Map<SelectableChannel, MessageScanner> scanners = new LinkedHashMap<>();
    private @Nullable ByteChannel commands;
    private @Nullable InetSocketAddress device;

    Link(PmuSource.Live source, Counters counters) throws IOException {
        this.source = source;
        this.counters = counters;
    }

    void connect(Duration patience) throws IOException {
        InetSocketAddress address = new InetSocketAddress(source.host(), source.port());
        if (address.isUnresolved()) {
            throw new UnknownHostException("the host is unknown");
        }
        switch (source.mode()) {
            case TCP -> {
                SocketChannel socket = own(SocketChannel.open());
                socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
                socket.socket().connect(address, (int) patience.toMillis());
                if (socket.getLocalAddress().equals(address)) {
                    throw new IOException("Connection refused"); // TCP let a free local port connect to itself
                }
                commands = socket;
                device = address;
                if (source.dataPort() > 0) {
                    datagrams().bind(new InetSocketAddress(socket.socket().getLocalAddress(), source.dataPort()));
                }
            }
            case UDP -> commands = datagrams().connect(address);
            case LISTEN -> datagrams().bind(address);
        }
        for (SelectableChannel channel : scanners.keySet()) {
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        }
    }

    private DatagramChannel datagrams() throws IOException {
        return own(DatagramChannel.open()).setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    }

    private <C extends SelectableChannel> C own(C channel) {
        scanners.put(channel, new MessageScanner(counters));
        return channel;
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
        for (Map.Entry<SelectableChannel, MessageScanner> input : scanners.entrySet()) {
            buffer.clear();
            if (input.getKey() instanceof DatagramChannel datagrams) {
                if (datagrams.receive(buffer) instanceof InetSocketAddress sender && device != null
                        && !sender.getAddress().equals(device.getAddress())) {
                    buffer.clear();
                }
            } else if (((SocketChannel) input.getKey()).read(buffer) < 0) {
                throw new EOFException("it closed the connection");
            }
            messages.addAll(input.getValue().scan(buffer.flip()));
        }
        return messages;
    }

    @Override
    public void close() throws IOException {
        try (selector) {
            for (SelectableChannel channel : scanners.keySet()) {
                channel.close();
            }
        }
    }
}
