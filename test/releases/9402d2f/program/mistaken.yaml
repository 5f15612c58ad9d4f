backcourt: 1
stubs:
  - { request: GET /mistaken, reply: { fault: rest } }
