# The least of a minified Volley that can be hooked. It is read, and never run.

.class public La/Request;
.super Ljava/lang/Object;
.implements Ljava/lang/Comparable;
.field url:Ljava/lang/String;
.field other:Ljava/lang/String;
.field method:B
.field cancelled:Z
.field queue:La/Queue;
.method public mark(Ljava/lang/String;)V
  .locals 0
  return-void
.end method
.method public end(Ljava/lang/String;)V
  .locals 1
  iget-object v0, p0, La/Request;->queue:La/Queue;
  return-void
.end method
.method public cancel()V
  .locals 1
  const/4 v0, 1
  iput-boolean v0, p0, La/Request;->cancelled:Z
  return-void
.end method
.method public toString()Ljava/lang/String;
  .locals 1
  const-string v0, "[ ] "
  iget-object v0, p0, La/Request;->url:Ljava/lang/String;
  return-object v0
.end method

.class public La/Response;
.super Ljava/lang/Object;
.field error:Ljava/lang/Object;
.field intermediate:Z
.field status:I

.class public La/Queue;
.super Ljava/lang/Object;
.field input:Ljava/util/concurrent/BlockingQueue;
.method public add(La/Request;)V
  .locals 1
  const-string v0, "add-to-queue"
  invoke-virtual {p1, v0}, La/Request;->mark(Ljava/lang/String;)V
  const-string v0, "waiting-for-response"
  invoke-virtual {p1, v0}, La/Request;->mark(Ljava/lang/String;)V
  const-string v0, "post-error"
  invoke-virtual {p1, v0}, La/Request;->mark(Ljava/lang/String;)V
  return-void
.end method

.class public La/Dispatcher;
.super Ljava/lang/Thread;
.method public cache(Ljava/util/concurrent/BlockingQueue;La/Raw;)V
  .locals 2
  invoke-interface {p1}, Ljava/util/concurrent/BlockingQueue;->take()Ljava/lang/Object;
  move-result-object v1
  const-string v0, "cache-queue-take"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  invoke-static {p2}, La/Parser;->parse(La/Raw;)La/Response;
  const-string v0, "cache-hit-parsed"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  return-void
.end method
.method public network(Ljava/util/concurrent/BlockingQueue;La/Raw;)V
  .locals 2
  invoke-interface {p1}, Ljava/util/concurrent/BlockingQueue;->take()Ljava/lang/Object;
  move-result-object v1
  const-string v0, "network-queue-take"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  invoke-static {v1}, La/Network;->fetch(La/Request;)La/Raw;
  move-result-object p2
  const-string v0, "network-http-complete"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  invoke-static {p2}, La/Parser;->parse(La/Raw;)La/Response;
  const-string v0, "network-parse-complete"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  return-void
.end method

.class public La/Network;
.super Ljava/lang/Object;
.method public perform(La/Request;Ljava/util/HashMap;)V
  .locals 2
  invoke-static {}, Landroid/os/SystemClock;->elapsedRealtime()J
  invoke-static {p2, p1}, La/Network;->execute(Ljava/util/HashMap;La/Request;)La/Response;
  move-result-object v0
  iget v0, v0, La/Response;->status:I
  const/16 v1, 304
  if-eq v0, v1, :end
  :end
  return-void
.end method
.method public static execute(Ljava/util/HashMap;La/Request;)La/Response;
  .locals 2
  const/4 v1, 0
  iget-byte v0, p1, La/Request;->method:B
  if-eqz v0, :end
  const-string v0, "POST"
  invoke-virtual {v1, v0}, Ljava/net/HttpURLConnection;->setRequestMethod(Ljava/lang/String;)V
  :end
  return-object v1
.end method

.class public La/Delivery;
.super Ljava/lang/Object;
.field request:La/Request;
.field response:La/Response;
.method public run()V
  .locals 3
  iget-object v1, p0, La/Delivery;->request:La/Request;
  iget-boolean v0, v1, La/Request;->cancelled:Z
  if-eqz v0, :wanted
  const-string v0, "canceled-at-delivery"
  invoke-virtual {v1, v0}, La/Request;->end(Ljava/lang/String;)V
  return-void
  :wanted
  iget-object v2, p0, La/Delivery;->response:La/Response;
  iget-object v0, v2, La/Response;->error:Ljava/lang/Object;
  iget-boolean v0, v2, La/Response;->intermediate:Z
  if-eqz v0, :last
  const-string v0, "intermediate-response"
  invoke-virtual {v1, v0}, La/Request;->mark(Ljava/lang/String;)V
  return-void
  :last
  const-string v0, "done"
  invoke-virtual {v1, v0}, La/Request;->end(Ljava/lang/String;)V
  return-void
.end method
