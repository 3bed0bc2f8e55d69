package org.openhif.io.c37118;

import com.google.common.util.concurrent.Uninterruptibles;
import org.jspecify.annotations.Nullable;
import org.openhif.model.InputException;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * A UDP port of this machine, to which several devices may send. A port can be bound only once, so one thread reads it
 * for the whole process, and sorts the datagrams by the ID code in their header.
 */
final class SharedPort {
    static final int RECEIVE_BUFFER_BYTES = 1 << 20;

    private static final int ID_AT = 4;
    private static final Map<InetSocketAddress, SharedPort> OPEN = new HashMap<>();

    private final InetSocketAddress address;
    private final DatagramChannel channel;
    private final List<Inbox> inboxes = new CopyOnWriteArrayList<>();
    private final Thread reader = Thread.ofPlatform().daemon().name("pmu port").unstarted(this::read);

    private SharedPort(InetSocketAddress address) throws IOException {
        this.address = address;
        this.channel = DatagramChannel.open();
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES).bind(address);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** Refuses sources that listen on one port and cannot be told apart. */
    static void requireOwnIds(List<PmuSource.Live> sources) {
        List<PmuSource.Live> listening = sources.stream().filter(source -> !source.takesCommands()).toList();
        for (int i = 0; i < listening.size(); i++) {
            PmuSource.Live one = listening.get(i);
            for (PmuSource.Live other : listening.subList(i + 1, listening.size())) {
                if (one.host().equals(other.host()) && one.port() == other.port()
                        && (one.id().isEmpty() || other.id().isEmpty() || one.id().equals(other.id()))) {
                    throw new InputException(one + " and " + other + " share a port, so each needs its own ID code");
                }
            }
        }
    }

    /**
     * Takes the datagrams of one stream, until the inbox is closed.
     *
     * @param device  the only sender that counts; null for any
     * @param arrived called on the port's thread after each datagram
     */
    static Inbox open(InetSocketAddress address, OptionalInt id, @Nullable InetAddress device, Runnable arrived)
            throws IOException {
        synchronized (OPEN) {
            SharedPort port = OPEN.get(address);
            if (port == null || !port.reader.isAlive()) {
                port = new SharedPort(address);
                OPEN.put(address, port);
                port.reader.start();
            }
            Inbox inbox = port.new Inbox(id, device, arrived);
            port.inboxes.add(inbox);
            return inbox;
        }
    }

    /** After a failure its sources fall silent, and so come to open the port anew. */
    private void read() {
        ByteBuffer buffer = ByteBuffer.allocate(Message.MAX_BYTES);
        try (channel) {
            while (channel.receive(buffer.clear()) instanceof InetSocketAddress sender) {
                byte[] datagram = Arrays.copyOf(buffer.array(), buffer.position());
                boolean headed = datagram.length >= ID_AT + Short.BYTES && (datagram[0] & 0xff) == Message.SYNC
                        && Message.isKnownKind(datagram[1] & 0xff);
                OptionalInt id = headed ? OptionalInt.of(buffer.getChar(ID_AT)) : OptionalInt.empty();
                boolean claimed = false;
                for (Inbox inbox : inboxes) {
                    claimed |= inbox.claim(sender, id, datagram);
                }
                if (!claimed) {
                    // One that has had nothing yet can then say which ID code comes instead of its own.
                    inboxes.stream().filter(inbox -> inbox.lastSender == null && inbox.admits(sender))
                            .forEach(inbox -> inbox.put(datagram));
                }
            }
        } catch (IOException e) {
            // The last inbox has closed the port, or it has failed.
        }
    }

    /** One stream's datagrams. When it is full, further ones are lost, as in a socket. */
    final class Inbox implements Closeable {
        private final OptionalInt id;
        private final @Nullable InetAddress device;
        private final Runnable arrived;
        private final Queue<byte[]> datagrams = new ConcurrentLinkedQueue<>();
        private final AtomicInteger bytes = new AtomicInteger();
        private @Nullable InetSocketAddress lastSender;

        private Inbox(OptionalInt id, @Nullable InetAddress device, Runnable arrived) {
            this.id = id;
            this.device = device;
            this.arrived = arrived;
        }

        private boolean admits(InetSocketAddress sender) {
            return device == null || device.equals(sender.getAddress());
        }

        /** A datagram without a header continues its sender's last. */
        private boolean claim(InetSocketAddress sender, OptionalInt sent, byte[] datagram) {
            boolean own = admits(sender) && (id.isEmpty() || id.equals(sent)
                    || sent.isEmpty() && sender.equals(lastSender));
            if (own) {
                lastSender = sender;
                put(datagram);
            }
            return own;
        }

        private void put(byte[] datagram) {
            if (datagram.length > 0 && bytes.get() < RECEIVE_BUFFER_BYTES) {
                bytes.addAndGet(datagram.length);
                datagrams.add(datagram);
                arrived.run();
            }
        }

        /** Hands over what has come. */
        void drain(Consumer<ByteBuffer> consumer) {
            for (int count = datagrams.size(); count > 0; count--) {
                byte[] datagram = datagrams.remove();
                bytes.addAndGet(-datagram.length);
                consumer.accept(ByteBuffer.wrap(datagram));
            }
        }

        @Override
        public void close() throws IOException {
            synchronized (OPEN) {
                if (inboxes.remove(this) && inboxes.isEmpty()) {
                    OPEN.remove(address, SharedPort.this);
                    channel.close();
                    Uninterruptibles.joinUninterruptibly(reader); // only then is the port free again
                }
            }
        }
    }
}
