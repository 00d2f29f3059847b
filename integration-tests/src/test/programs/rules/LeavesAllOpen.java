// expect: pass
// runs: 10
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Takes the file locks and the ports that the run before it took, and releases none. */
public class LeavesAllOpen {
  static Object[] kept;

  public static void main(String[] args) throws Exception {
    assert new RandomAccessFile("first.lock", "rw").getChannel().tryLock() != null;
    FileChannel channel =
        FileChannel.open(Path.of("second.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    assert channel.tryLock() != null;

    Path ports = Path.of("ports.txt");
    String[] last = (Files.exists(ports) ? Files.readString(ports) : "0 0").split(" ");
    InetAddress local = InetAddress.getLoopbackAddress();
    ServerSocket plain = new ServerSocket(Integer.parseInt(last[0]), 1, local);
    ServerSocketChannel selected =
        ServerSocketChannel.open().bind(new InetSocketAddress(local, Integer.parseInt(last[1])));
    selected.configureBlocking(false).register(Selector.open(), SelectionKey.OP_ACCEPT);
    Files.writeString(ports, plain.getLocalPort() + " " + selected.socket().getLocalPort());
    kept = new Object[] {channel, plain, selected};
  }
}
