package dev.serialize.internal.debug;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The connection to the JVM, on which our own commands travel among the debugger's. */
final class Debuggee {
  private static final int ID_SIZES = 0x0107;
  private static final int CLASSES_BY_SIGNATURE = 0x0102;
  private static final int FIELDS = 0x0204;
  private static final int GET_VALUES = 0x0206;
  private static final int SET_VALUES = 0x0302;

  /** A static field that holds a reference or a boolean. */
  @SuppressWarnings("ArrayRecordComponent") // Only its identity matters.
  record StaticField(byte[] type, byte[] field) {}

  private final OutputStream out;
  private final Map<Integer, CompletableFuture<Packet>> asked = new ConcurrentHashMap<>();

  /** Debuggers count upwards from about 0. */
  private final AtomicInteger ids = new AtomicInteger(Integer.MIN_VALUE);

  private volatile boolean gone;

  Debuggee(OutputStream out) {
    this.out = out;
  }

  synchronized void send(Packet packet) throws IOException {
    out.write(packet.bytes);
  }

  /** Returns whether the packet answers a command of ours, and so is not for the debugger. */
  boolean claims(Packet packet) {
    CompletableFuture<Packet> reply = packet.isReply() ? asked.remove(packet.id()) : null;
    return reply != null && reply.complete(packet);
  }

  void disconnected() {
    gone = true;
    asked
        .values()
        .forEach(reply -> reply.completeExceptionally(new IOException("the JVM is gone")));
  }

  private CompletableFuture<Packet> post(int command, byte[]... parts) throws IOException {
    int id = ids.getAndIncrement();
    CompletableFuture<Packet> reply = new CompletableFuture<>();
    asked.put(id, reply);
    if (gone) {
      throw new IOException("the JVM is gone");
    }
    send(Packet.command(id, command, parts));
    return reply;
  }

  private ByteBuffer ask(int command, byte[]... parts) throws IOException {
    try {
      Packet reply = post(command, parts).get();
      if (reply.code() != 0) {
        throw new IOException("JDWP error " + reply.code());
      }
      return reply.data();
    } catch (InterruptedException | ExecutionException e) {
      throw new IOException(e);
    }
  }

  /** Returns null if the class has not been initialized. */
  @Nullable StaticField find(String className, String name) throws IOException {
    ByteBuffer sizes = ask(ID_SIZES);
    int fieldSize = sizes.getInt();
    int typeSize = sizes.getInt(sizes.position() + 2 * Integer.BYTES);
    ByteBuffer classes =
        ask(CLASSES_BY_SIGNATURE, Packet.string("L" + className.replace('.', '/') + ";"));
    if (classes.getInt() == 0) {
      return null;
    }
    classes.get();
    byte[] type = Packet.take(classes, typeSize);
    ByteBuffer fields = ask(FIELDS, type);
    for (int count = fields.getInt(); count > 0; count--) {
      byte[] field = Packet.take(fields, fieldSize);
      if (Packet.takeString(fields).equals(name)) {
        return new StaticField(type, field);
      }
      Packet.takeString(fields);
      fields.getInt();
    }
    throw new IOException(className + " has no field " + name);
  }

  /** The value as {@link #set} takes it. */
  byte[] get(StaticField field) throws IOException {
    ByteBuffer values = ask(GET_VALUES, field.type, Packet.number(1), field.field);
    values.getInt();
    values.get();
    return Packet.take(values, values.remaining());
  }

  /** Does not wait: the JVM carries out commands in order. */
  void set(StaticField field, byte[] value) throws IOException {
    var unused = post(SET_VALUES, field.type, Packet.number(1), field.field, value);
  }
}
