// expect: deadlock
// with: faults=files
// says: It fails if a sync of journal fails
import java.io.*;
import java.util.concurrent.locks.ReentrantLock;

/** Only the error path of the sync forgets to unlock. */
public class LockLeaksOnAFailedSync {
  static final ReentrantLock lock = new ReentrantLock();

  static void append() {
    lock.lock();
    try (RandomAccessFile file = new RandomAccessFile("journal", "rw")) {
      file.write(new byte[8]);
      file.getFD().sync();
    } catch (SyncFailedException e) {
      return;
    } catch (IOException e) {
      System.out.println("no disk");
    }
    lock.unlock();
  }

  public static void main(String[] args) throws Exception {
    Thread writer = new Thread(LockLeaksOnAFailedSync::append, "writer");
    writer.start();
    writer.join();
    append();
  }
}
