package dev.serialize.internal.io;

import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.SystemCall;
import dev.serialize.internal.model.Fault;
import dev.serialize.internal.net.Endpoint;
import dev.serialize.internal.net.StreamSocket;
import dev.serialize.internal.text.Text;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.SyncFailedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The system calls on files, which may meet faults, and the writes to a child process, which may
 * wait.
 */
final class FileCalls {
  private static final int IO_ERROR = 5;
  private static final String IO_ERROR_TEXT = "Input/output error";

  private static final List<Fault> OF_WRITE =
      List.of(Fault.WRITE_FAILS, Fault.WRITE_BREAKS_OFF, Fault.DISK_FULL);

  private final RunIo io;

  /** By descriptor, the files that the program has opened and that may fail. */
  private final Map<Integer, String> paths = new HashMap<>(0);

  private boolean isDiskFull;
  boolean hasFallibleStreams;

  FileCalls(RunIo io) {
    this.io = io;
  }

  @Nullable Object call(Call call) throws Throwable {
    if (call.kind == SystemCall.WRITE_STREAM
        && call.get(0) instanceof FileOutputStream stream
        && isPipe(stream)) {
      return feed(call, descriptorOf(stream));
    } else if (!io.scheduler.rules.surroundings().failsFiles() || io.scheduler.ending() != null) {
      return call.pass();
    }
    switch (call.kind) {
      case OPEN_STREAM, OPEN_PATH -> {
        return open(call);
      }
      case WRITE, WRITE_MANY, WRITE_AT, WRITE_STREAM -> write(call);
      case TRANSFER -> {
        // The JDK then copies the file by writes.
        return paths.containsKey(call.number()) ? call.count(Call.UNSUPPORTED_CASE) : call.pass();
      }
      case READ, READ_MANY, READ_AT, READ_STREAM, SYNC -> {
        if (meets(
            pathOf(call), call.kind == SystemCall.SYNC ? Fault.SYNC_FAILS : Fault.READ_FAILS)) {
          throw new IOException(IO_ERROR_TEXT);
        }
      }
      case RENAME_FILE -> {
        return meets(
                covered(((File) call.get(1)).getPath(), ((File) call.get(2)).getPath()),
                Fault.MOVE_FAILS)
            ? false
            : call.pass();
      }
      case RENAME_PATH -> {
        if (meets(
            covered(NativeBytes.text(call.wide(0)), NativeBytes.text(call.wide(1))),
            Fault.MOVE_FAILS)) {
          throw unixError();
        }
      }
      default -> {}
    }
    return call.pass();
  }

  void beforeSync(FileDescriptor descriptor) throws SyncFailedException {
    if (meets(paths.get(Descriptors.numberOf(descriptor)), Fault.SYNC_FAILS)) {
      throw new SyncFailedException("sync failed");
    }
  }

  private @Nullable Object open(Call call) throws Throwable {
    boolean isStream = call.kind == SystemCall.OPEN_STREAM;
    String name = isStream ? (String) call.get(1) : NativeBytes.text(call.wide(0));
    String path = Origin.isProgram() ? covered(name) : null;
    if (path != null && choose(path, List.of(Fault.OPEN_FAILS)) != null) {
      throw isStream ? new FileNotFoundException(name + " (" + IO_ERROR_TEXT + ")") : unixError();
    }
    Object result = call.make();
    int number =
        result instanceof Integer opened ? opened : Descriptors.numberOf(descriptorOf(call.get(0)));
    paths.compute(number, (unused, before) -> path);
    hasFallibleStreams |= isStream && path != null;
    return result;
  }

  /**
   * The first of the paths, if any of them may fail; otherwise null. Devices and the kernel's files
   * never do.
   */
  private @Nullable String covered(String... names) {
    for (String name : names) {
      if (!name.matches("/(dev|proc|sys)/.*") && io.scheduler.faults.covers(namesOf(name))) {
        return names[0];
      }
    }
    return null;
  }

  /** The name of a file, and the absolute and relative paths of it and of each folder above it. */
  private static List<String> namesOf(String name) {
    List<String> names = new ArrayList<>(List.of(name));
    Path here = Path.of("").toAbsolutePath();
    for (Path path = here.resolve(name).normalize();
        path.getParent() != null;
        path = path.getParent()) {
      String relative = here.relativize(path).toString();
      names.addAll(List.of(path.toString(), path + "/", relative, relative + "/", "./" + relative));
    }
    names.add(new File(name).getName());
    return names;
  }

  private @Nullable String pathOf(Call call) throws IOException {
    boolean isStream = call.kind == SystemCall.READ_STREAM || call.kind == SystemCall.WRITE_STREAM;
    return paths.get(isStream ? Descriptors.numberOf(descriptorOf(call.get(0))) : call.number());
  }

  private static FileDescriptor descriptorOf(Object stream) throws IOException {
    return stream instanceof FileInputStream in
        ? in.getFD()
        : stream instanceof FileOutputStream out
            ? out.getFD()
            : ((RandomAccessFile) stream).getFD();
  }

  private boolean meets(@Nullable String path, Fault fault) {
    return path != null && Origin.isProgram() && choose(path, List.of(fault)) != null;
  }

  private @Nullable Fault choose(String path, List<Fault> possible) {
    return io.scheduler.faults.choose(
        fault -> Text.plain(new File(path).getName()), Origin.site(), possible);
  }

  private void write(Call call) throws Throwable {
    String path = pathOf(call);
    if (path == null || !Origin.isProgram()) {
      return;
    }
    Fault fault = isDiskFull ? null : choose(path, OF_WRITE);
    if (fault == Fault.WRITE_BREAKS_OFF || fault == Fault.DISK_FULL) {
      writeHalf(call);
    }
    isDiskFull |= fault == Fault.DISK_FULL;
    if (fault != null || isDiskFull) {
      throw new IOException(isDiskFull ? "No space left on device" : IO_ERROR_TEXT);
    }
  }

  private static void writeHalf(Call call) throws Throwable {
    if (call.kind != SystemCall.WRITE_STREAM) {
      NativeBytes bytes = NativeBytes.of(call);
      bytes.narrow(call, bytes.remaining() / 2).make();
    } else if (call.get(1) instanceof byte[]) {
      call.with(3, call.integer(3) / 2).make();
    }
  }

  private static Throwable unixError() throws Throwable {
    return (Throwable) JdkAccess.method(JdkName.NEW_UNIX_ERROR).invoke(IO_ERROR);
  }

  /**
   * Standard output and error are left to block, as the console's reader is no thread of the run.
   */
  private static boolean isPipe(FileOutputStream stream) throws IOException {
    return Descriptors.numberOf(stream.getFD()) > 2
        && Internals.getReference(stream, Streams.PATH) == null;
  }

  private static final class Streams {
    static final long PATH = JdkAccess.offset(JdkName.FILE_PATH, FileOutputStream.class);
  }

  private @Nullable Object feed(Call write, FileDescriptor pipe) throws Throwable {
    io.context.usedOutside();
    // Any other size is a single byte, or an error for the JDK to report.
    int length = write.size() > 3 ? write.integer(3) : 0;
    if (length <= StreamSocket.PIPE_ATOM) {
      io.context.awaitOutside(() -> Descriptors.isReady(pipe, Endpoint.OUT));
      return write.pass();
    }
    for (int done = 0; done < length; done += StreamSocket.PIPE_ATOM) {
      io.context.awaitOutside(() -> Descriptors.isReady(pipe, Endpoint.OUT));
      write
          .with(2, write.integer(2) + done)
          .with(3, Math.min(StreamSocket.PIPE_ATOM, length - done))
          .make();
    }
    return null;
  }
}
