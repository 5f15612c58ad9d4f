# The photo has no stub, so that even a run with no fault has a finding.
backcourt: 1
stubs:
  - request: GET /feed
    reply: { json: { posts: [{ id: 1, author: Club office, text: Deuce., photo: /photos/none.png }] }, maxAgeSeconds: 60 }
  - { request: POST /posts/:id/cheers, reply: { status: 204 } }
