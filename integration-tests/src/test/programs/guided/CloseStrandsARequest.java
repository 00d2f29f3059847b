import java.util.concurrent.*;

/**
 * A request is stranded only if two threads each pause for long. The closer must wait until the
 * state has changed, and so take another lock than the reader, which must wait out the whole close.
 * The argument is the length of the unrelated work between those steps.
 */
public class CloseStrandsARequest {
  enum State { CONNECTING, CONNECTED }

  static volatile State state = State.CONNECTING;
  static volatile boolean closing;
  static volatile int filler;
  static final BlockingQueue<CompletableFuture<String>> outgoing = new LinkedBlockingQueue<>();
  static int turns;

  static void work() {
    for (int i = 0; i < turns; i++) filler++;
  }

  static void call(boolean closes) {
    CompletableFuture<String> reply = new CompletableFuture<>();
    synchronized (state) {
      if (closing) return;
      if (closes) closing = true;
      outgoing.add(reply);
    }
    reply.join();
  }

  static void send() {
    work();
    state = State.CONNECTED;
    try {
      do {
        CompletableFuture<String> reply = outgoing.take();
        work();
        reply.complete("ok");
      } while (!closing);
    } catch (InterruptedException e) {
      return;
    }
    synchronized (state) {
      for (CompletableFuture<String> reply : outgoing) reply.complete("lost");
    }
  }

  public static void main(String[] args) {
    turns = Integer.parseInt(args[0]);
    new Thread(CloseStrandsARequest::work, "server").start();
    work();
    new Thread(CloseStrandsARequest::send, "sender").start();
    new Thread(() -> call(false), "reader").start();
    call(true);
  }
}
