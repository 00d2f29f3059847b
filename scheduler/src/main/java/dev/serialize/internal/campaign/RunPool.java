package dev.serialize.internal.campaign;

import dev.serialize.internal.options.Option;
import dev.serialize.internal.search.Move;
import dev.serialize.internal.search.Prefix;
import dev.serialize.internal.text.UsageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;

/**
 * Workers that make the runs of one systematic search. While the search waits for one run, the
 * others make runs that it is sure to ask for later, so it takes the same course with any number.
 */
final class RunPool implements AutoCloseable {
  /** Finished runs that wait to be asked for are limited to this many. */
  private static final int MAX_AHEAD = 2000;

  private record Key(List<Move> moves, Prefix.Style style) {}

  private final Campaign campaign;

  private final LinkedBlockingDeque<Runnable> queue = new LinkedBlockingDeque<>();
  private final Map<Key, FutureTask<Reply>> ahead = new HashMap<>();
  private final List<Thread> threads = new ArrayList<>();
  private final Map<Thread, Worker> workers = new ConcurrentHashMap<>();

  RunPool(Campaign campaign, int jobs) {
    this.campaign = campaign;

    for (int i = 1; i <= jobs; i++) {
      Thread thread = new Thread(this::serve, "worker " + i);
      thread.setDaemon(true);
      threads.add(thread);
    }
    threads.forEach(Thread::start);
  }

  /** Returns the reply for one prefix, and has idle workers begin on the later ones. */
  Reply take(Prefix prefix, List<Prefix> later) throws InterruptedException {
    Key key = new Key(prefix.moves(), prefix.style());
    FutureTask<Reply> wanted = ahead.remove(key);
    if (wanted == null) {
      wanted = task(prefix);
      queue.addFirst(wanted);
    } else if (queue.remove(wanted)) {
      queue.addFirst(wanted);
    }
    for (Prefix next : later) {
      Key other = new Key(next.moves(), next.style());
      if (queue.size() <= threads.size()
          && ahead.size() < MAX_AHEAD
          && threads.size() > 1
          && !other.equals(key)
          && !ahead.containsKey(other)) {
        FutureTask<Reply> task = task(next);
        ahead.put(other, task);
        queue.addLast(task);
      }
    }
    try {
      return wanted.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof UsageException usage
          ? usage
          : new IllegalStateException(e.getCause());
    }
  }

  private FutureTask<Reply> task(Prefix prefix) {
    return new FutureTask<>(() -> follow(prefix));
  }

  private Reply follow(Prefix prefix) throws IOException, InterruptedException {
    Worker worker = workers.get(Thread.currentThread());
    if (worker == null) {
      worker = campaign.startWorker();
      workers.put(Thread.currentThread(), worker);
    }
    Request request = new Request(Request.Job.FOLLOW, campaign.options.number(Option.SEED));
    request.prefix = prefix;
    request.deadline = campaign.deadline(Campaign.GRACE_NANOS);
    Reply reply = worker.ask(request);
    if (reply.spoilsJvm) {
      campaign.isolate(Campaign.SPOILS_JVM);
    }
    if (campaign.hasJvmPerRun() || reply.spent) {
      campaign.workers.dismiss(worker);
      workers.remove(Thread.currentThread());
    }
    return reply;
  }

  private void serve() {
    try {
      while (true) {
        queue.take().run();
      }
    } catch (InterruptedException closed) {
      // The search is over.
    }
  }

  @Override
  public void close() {
    queue.clear();
    threads.forEach(Thread::interrupt);
    workers.values().forEach(Worker::kill);
  }
}
