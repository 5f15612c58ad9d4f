package dev.backcourt.probe.time;

import android.os.Handler;
import android.os.Looper;
import android.os.Message;
import android.view.View;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Iterator;
import java.util.Set;
import java.util.WeakHashMap;

/** A view with no window has no handler yet. It keeps what is posted to it, and a delay begins when it is attached. */
public final class ViewPosts {
  /** The view holds each of these until then. */
  private static final Set<Kept> kept = Collections.newSetFromMap(new WeakHashMap<Kept, Boolean>());

  private static final class Kept implements Runnable {
    final WeakReference<View> view;
    final Runnable work;
    final long delayMs;

    Kept(View view, Runnable work, long delayMs) {
      this.view = new WeakReference<>(view);
      this.work = work;
      this.delayMs = delayMs;
    }

    @Override
    public void run() {
      synchronized (kept) {
        if (!kept.remove(this)) return;
      }
      View attached = view.get();
      Handler handler = attached == null ? null : attached.getHandler();
      post(handler == null ? new Handler(Looper.myLooper()) : handler, work, delayMs);
    }
  }

  private ViewPosts() {}

  public static boolean post(View view, Runnable work, long delayMs) {
    if (delayMs <= 0) return view.postDelayed(work, delayMs);
    Handler handler = view.getHandler();
    if (handler != null) return post(handler, work, delayMs);
    Kept post = new Kept(view, work, delayMs);
    synchronized (kept) {
      kept.add(post);
    }
    return view.post(post);
  }

  public static void forget(View view, Runnable work) {
    synchronized (kept) {
      for (Iterator<Kept> each = kept.iterator(); each.hasNext(); ) {
        Kept post = each.next();
        if (post.work == work && post.view.get() == view) each.remove();
      }
    }
  }

  private static boolean post(Handler handler, Runnable work, long delayMs) {
    return DelayedMessage.sendAfter(handler, Message.obtain(handler, work), delayMs);
  }
}
