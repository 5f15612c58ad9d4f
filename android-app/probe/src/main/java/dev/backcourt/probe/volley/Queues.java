package dev.backcourt.probe.volley;

import dev.backcourt.probe.Event;
import dev.backcourt.probe.Fields;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.BlockingQueue;

/** The app's request queues and their threads. */
public final class Queues {
  private static final Map<Object, Queue> queues = new WeakHashMap<>();
  private static final List<Worker> workers = new ArrayList<>();
  private static int lastId;

  public static final class Queue {
    public final int id;
    private volatile boolean running;

    private Queue(int id) {
      this.id = id;
    }

    boolean isRunning() {
      return running && hasLiveWorker(this);
    }
  }

  private static final class Worker {
    Queue queue;
    Thread thread;
    String role;
    Collection<?> input;
    boolean stopping;

    void emit(String state) {
      Event event = new Event("worker").put("queue", queue.id).put("role", role);
      event.put("name", thread.getName()).put("state", state).emit();
    }

    /** A minified {@code stop} is not hooked, but it interrupts each thread. */
    boolean isCalled() {
      return stopping || thread.isInterrupted() || !input.isEmpty();
    }

    /** Parked in its queue's {@code take}, as opposed to waiting for something in the middle of a request. */
    boolean isFree() {
      if (thread.getState() != Thread.State.WAITING) return false;
      for (StackTraceElement frame : thread.getStackTrace()) {
        if (frame.getMethodName().equals("take") && frame.getClassName().endsWith("PriorityBlockingQueue")) return true;
      }
      return false;
    }
  }

  private Queues() {}

  public static synchronized Queue of(Object owner) {
    if (!queues.containsKey(owner)) queues.put(owner, new Queue(++lastId));
    return queues.get(owner);
  }

  /**
   * The queue of a minified RequestQueue or dispatcher. No dispatcher knows its owner, but all hold the same
   * collection of requests for the network.
   */
  static synchronized Queue sharing(Object holder) throws IllegalAccessException {
    List<?> inputs = Fields.valuesOf(holder, BlockingQueue.class);
    Queue found = null;
    for (Object input : inputs) if (found == null) found = queues.get(input);
    if (found == null) found = new Queue(++lastId);
    for (Object input : inputs) queues.put(input, found);
    return found;
  }

  public static synchronized void started(Queue queue, Thread thread, String role, Collection<?> input) {
    Worker worker = new Worker();
    worker.queue = queue;
    worker.thread = thread;
    worker.role = role;
    worker.input = input;
    workers.add(worker);
    queue.running = true;
    worker.emit("started");
  }

  public static synchronized void stopped(Queue queue) {
    queue.running = false;
    for (Worker worker : workers) worker.stopping |= worker.queue == queue;
  }

  public static synchronized List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    for (Worker worker : workers) threads.add(worker.thread);
    return threads;
  }

  private static synchronized boolean hasLiveWorker(Queue queue) {
    for (Worker worker : workers) if (worker.queue == queue && worker.thread.isAlive()) return true;
    return false;
  }

  /** Says which thread has been woken but has not run yet, or returns null. Also reports the threads that ended. */
  public static synchronized String busy() {
    for (Iterator<Worker> each = workers.iterator(); each.hasNext(); ) {
      Worker worker = each.next();
      if (!worker.thread.isAlive()) {
        each.remove();
        worker.emit("ended");
      } else if (worker.isCalled() && worker.isFree()) {
        return "thread " + worker.thread.getName() + " is waking";
      }
    }
    return null;
  }
}
