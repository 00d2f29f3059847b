package dev.serialize.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.bridge.FileHooks;
import dev.serialize.internal.bridge.Internals;
import dev.serialize.internal.jdk.JdkAccess;
import dev.serialize.internal.jdk.JdkName;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** Files and sockets, from the bridge to the run. */
final class FileHandler implements FileHooks.Handler {
  @Override
  public void opened(Object source) {
    Run run = Run.current;
    String path = null;
    boolean writable = false;
    if (source instanceof FileChannel) {
      path = (String) Internals.getReference(source, JdkAccess.offset(JdkName.CHANNEL_PATH));
      writable = isSet(source, JdkName.CHANNEL_WRITABLE);
      if (path == null) {
        return; // It is a view of a standard stream.
      }
    } else if (source instanceof FileOutputStream || source instanceof RandomAccessFile) {
      Class<?> type =
          source instanceof FileOutputStream ? FileOutputStream.class : RandomAccessFile.class;
      path = (String) Internals.getReference(source, JdkAccess.offset(JdkName.FILE_PATH, type));
      writable = source instanceof FileOutputStream || isSet(source, JdkName.FILE_WRITABLE);
    }
    if (source instanceof FileInputStream) {
      path = (String) Internals.getReference(source, JdkAccess.offset(JdkName.STREAM_PATH));
    }
    if ("/dev/urandom".equals(path) || "/dev/random".equals(path)) {
      run.randomDevices.add(source);
    }
    if (writable && path != null) {
      run.hasWrittenFiles = true;
      run.fileTimes.openedToWrite(path);
    }
    run.leftOpen.add(source);
  }

  private static boolean isSet(Object source, JdkName flag) {
    return Boolean.TRUE.equals(Internals.get(source, JdkAccess.offset(flag), 'Z'));
  }

  @Override
  public void used(String path, boolean writes) {
    Run.current.usedOutside();
    if (writes) {
      OpaqueCalls.betweenSystemCalls(Run.current);
      Run.current.fileTimes.written(path);
    }
  }

  @Override
  public void changedFolder() {
    OpaqueCalls.betweenSystemCalls(Run.current);
  }

  /** The system's random devices give bytes that follow from the seed. */
  @Override
  public int read(int result, Object source, @Nullable Object buffer, int offset) {
    Run run = Run.current;
    for (Object device : run.randomDevices) {
      if (device == source && buffer == null) {
        return run.random().nextInt(256);
      } else if (device == source) {
        byte[] bytes = new byte[result];
        run.random().nextBytes(bytes);
        if (buffer instanceof ByteBuffer filled) {
          filled.put(filled.position() - result, bytes);
        } else {
          System.arraycopy(bytes, 0, requireNonNull(buffer), offset, result);
        }
      }
    }
    return result;
  }

  @Override
  public void made(Object file) {
    if (file.getClass().getClassLoader() == null) {
      Run.current.hasWrittenFiles = true;
      Run.current.fileTimes.made(file.toString());
    }
  }

  @Override
  public void attributes(Object attributes) {
    Run.current.fileTimes.translate((BasicFileAttributes) attributes);
  }
}
