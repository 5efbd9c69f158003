mail:
  image: "acme.test/mail:1"
  args: []
  variables:
    POP_PORT: "110"
    PASSWORD: "(secret)"
  ports:
    - "smtp 2525:1025"
    - "http any:8025"
    - "pop 1110:110"
  mounts:
    - - false
      - "/rules"
      - true
    - - "aspire-managed-f50e4d8013-mail-data"
      - "/data"
      - false
  probes:
    - "/ready 204"
  waits: []
mail-viewer:
  image: "acme.test/viewer:2"
  args:
    - "--read-only"
  variables:
    API: "http://mail.internal:8025"
    ConnectionStrings__sales: "smtp://mail.internal:1025/sales"
    SALES_MAILBOX: "sales"
  ports: []
  mounts: []
  probes: []
  waits:
    - "mail healthy"
