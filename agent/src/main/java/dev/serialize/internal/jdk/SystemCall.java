package dev.serialize.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's private methods at which a run takes over its input and output. Most are native, and
 * stand for one system call. Each has a {@link Row} for every place at which some release has it.
 */
@SuppressWarnings("ImmutableEnumChecker") // The rows never change.
public enum SystemCall {
  SOCKET("Net#socket0"),
  UNIX_SOCKET("UnixDomainSockets#socket0"),
  PIPE("IOUtil#makePipe"),
  COUNTER("EventFD#eventfd0"),
  POLLER("EPoll#create"),
  BIND("Net#bind0"),
  UNIX_BIND("UnixDomainSockets#bind0"),
  LISTEN("Net#listen"),
  CONNECT("Net#connect0"),
  UNIX_CONNECT("UnixDomainSockets#connect0"),
  FINISH_CONNECT("Net#pollConnect"),
  CHECK_CONNECT("UnixAsynchronousSocketChannelImpl#checkConnect"),
  DISCONNECT("DatagramChannelImpl#disconnect0"),
  ACCEPT("Net#accept"),
  UNIX_ACCEPT("UnixDomainSockets#accept0"),
  READ("{Socket,Datagram}Dispatcher#read0", "{,Unix}FileDispatcherImpl#read0"),
  READ_MANY("{Socket,Datagram}Dispatcher#readv0", "{,Unix}FileDispatcherImpl#readv0"),
  WRITE("{Socket,Datagram}Dispatcher#write0", "{,Unix}FileDispatcherImpl#write0"),
  WRITE_MANY("{Socket,Datagram}Dispatcher#writev0", "{,Unix}FileDispatcherImpl#writev0"),
  RECEIVE_FROM("DatagramChannelImpl#receive0"),
  SEND_TO("DatagramChannelImpl#send0"),
  SEND_URGENT("Net#sendOOB"),
  DISCARD_URGENT("Net#discardOOB"),

  AVAILABLE("Net#available"),
  SHUTDOWN("Net#shutdown"),
  BEGIN_CLOSE("{UnixDispatcher,SocketDispatcher,DatagramDispatcher,FileDispatcherImpl}#preClose0"),
  CLOSE(
      "{UnixDispatcher,SocketDispatcher,DatagramDispatcher,FileDispatcherImpl}#close0",
      "java.io.FileDescriptor#close0"),
  CLOSE_NUMBER("{,Unix}FileDispatcherImpl#closeIntFD"),
  POLL("Net#poll"),
  INTEREST("EPoll#ctl"),
  SELECT("EPoll#wait", "KQueue#poll"),
  SIGNAL("EventFD#set0"),
  WRITE_ONE("IOUtil#write1"),
  DRAIN("IOUtil#drain"),
  DRAIN_ONE("IOUtil#drain1"),
  SET_BLOCKING("IOUtil#configureBlocking"),
  LOCAL_HOST("Net#localInetAddress"),
  LOCAL_PORT("Net#localPort"),
  LOCAL_PATH("UnixDomainSockets#localAddress0"),
  REMOTE_HOST("Net#remoteInetAddress"),
  REMOTE_PORT("Net#remotePort"),
  GET_OPTION("Net#getIntOption0"),
  SET_OPTION("Net#setIntOption0"),
  // The model needs all of the above, which are static, and none of what follows.
  OTHER_OPTION("Net#getInterface*", "Net#setInterface*"),
  MULTICAST("Net#joinOrDrop*", "Net#blockOrUnblock*"),
  TRANSFER("File{Channel,Dispatcher}Impl#transferTo0"),
  PEER_USER("jdk.net.LinuxSocketOptions#getSoPeerCred0"),

  // What the JDK would keep for the whole JVM, or do on threads of its own.
  DEFAULT_GROUP("LinuxAsynchronousChannelProvider#defaultEventPort"),
  ALLOCATE_EVENTS("EPoll#allocatePollArray"),
  FREE_EVENTS("EPoll#freePollArray"),
  NEW_THREAD(
      "jdk.internal.misc.InnocuousThread#newThread",
      "jdk.internal.misc.InnocuousThread#newSystemThread"),
  DRAIN_LATER("sun.net.www.http.KeepAliveStreamCleaner#offer"),
  AWAIT_PROCESS("java.lang.ProcessHandleImpl#completion"),
  CACHE_NAME("java.util.NavigableSet#add"),

  // Files.
  OPEN_STREAM("java.io.{FileInputStream,FileOutputStream,RandomAccessFile}#open0"),
  READ_STREAM(
      "java.io.{FileInputStream,RandomAccessFile}#read0",
      "java.io.FileInputStream#readBytes",
      "java.io.RandomAccessFile#readBytes"),
  WRITE_STREAM(
      "java.io.FileOutputStream#write(IZ)",
      "java.io.FileOutputStream#writeBytes",
      "java.io.RandomAccessFile#write0",
      "java.io.RandomAccessFile#writeBytes([BII)"),
  RENAME_FILE("java.io.UnixFileSystem#rename0"),
  OPEN_PATH("sun.nio.fs.UnixNativeDispatcher#open0"),
  RENAME_PATH("sun.nio.fs.UnixNativeDispatcher#rename0"),
  READ_AT("{,Unix}FileDispatcherImpl#pread0"),
  WRITE_AT("{,Unix}FileDispatcherImpl#pwrite0"),
  SYNC("{,Unix}FileDispatcherImpl#force0");

  private static final String CHANNELS = "static sun.nio.ch.";

  /** Beside those of that package, the classes whose calls count. */
  private static final Set<String> CALLERS =
      Set.of(
          "java/io/FileDescriptor",
          "java/io/FileInputStream",
          "java/io/FileOutputStream",
          "java/io/RandomAccessFile",
          "java/io/UnixFileSystem",
          "java/lang/ProcessHandleImpl",
          "java/lang/ProcessImpl",
          "java/net/InetAddress$NameServiceAddresses",
          "java/net/InetAddress$ValidCachedLookup",
          "jdk/net/LinuxSocketOptions",
          "sun/net/www/http/KeepAliveCache",
          "sun/net/www/http/KeepAliveCache$1",
          "sun/net/www/http/KeepAliveStream",
          "sun/nio/fs/UnixNativeDispatcher");

  /** By the internal name of a class, its calls. */
  private static final Map<String, List<SystemCall>> BY_OWNER = new HashMap<>();

  static {
    for (SystemCall call : values()) {
      for (Row row : call.rows) {
        for (String owner : row.owners) {
          BY_OWNER.putIfAbsent(owner, new ArrayList<>());
          requireNonNull(BY_OWNER.get(owner)).add(call);
        }
      }
    }
  }

  private final Row[] rows;

  /** A row that names no package is in {@code sun.nio.ch}. */
  SystemCall(String... names) {
    rows = new Row[names.length];
    for (int i = 0; i < names.length; i++) {
      rows[i] = new Row(names[i].indexOf('.') < 0 ? CHANNELS.concat(names[i]) : names[i]);
    }
  }

  /** Takes an internal name. */
  public static boolean mayBeMadeBy(String type) {
    return type.startsWith("sun/nio/ch/") || CALLERS.contains(type);
  }

  /** Null for any other method. */
  public static @Nullable SystemCall of(String owner, String method, String descriptor) {
    for (SystemCall call : BY_OWNER.getOrDefault(owner, List.of())) {
      for (Row row : call.rows) {
        if (row.owners.contains(owner)
            && row.names(method)
            && descriptor.startsWith(row.descriptor)) {
          return call;
        }
      }
    }
    // Each of these takes a descriptor and reads or sets one option.
    return owner.equals("jdk/net/LinuxSocketOptions")
            && descriptor.startsWith("(I")
            && method.endsWith("0")
        ? OTHER_OPTION
        : null;
  }

  /**
   * Names a call that the model needs and this JDK lacks, as it does on any system but Linux; or
   * null.
   */
  public static @Nullable String missing() throws IOException {
    JdkCheck check = new JdkCheck(new JdkCheck.Own(), Runtime.version().feature());
    for (SystemCall call : EnumSet.range(SOCKET, SET_OPTION)) {
      if (!check.hasAny(call.rows)) {
        return call.rows[0].toString();
      }
    }
    return null;
  }
}
