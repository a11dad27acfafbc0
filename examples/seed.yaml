# For trying Foyer on your own machine. This password and these secrets are public: never load them on a real server.
users:
  - email: sam@example.test
    password: maple-canoe-violin-58
    name: Sam Example
    postalCode: 02134

scopes:
  - { name: "orders:read", description: See your order history, subject: user }
  - { name: "messaging:push", description: Send push messages, subject: client }

companies:
  - name: Example Company
    members: [sam@example.test]
    applications:
      - name: Example Shop
        privacyUrl: https://shop.example.test/privacy
        scopes: ["orders:read", "messaging:push"]
        clients:
          - type: web
            id: example-web
            secret: example-secret-for-local-use-only
            returnUrls: [http://127.0.0.1/callback]
            origins: [http://127.0.0.1:3000]
            implicit: true
          - type: device
            id: example-tv
          - type: android
            id: example-android
            packageName: test.example.shop
            signatures:
              ["01:02:03:04:05:06:07:08:09:0A:0B:0C:0D:0E:0F:10:11:12:13:14:15:16:17:18:19:1A:1B:1C:1D:1E:1F:20"]
            returnUrls: ["test.example.shop:/callback"]
          - type: ios
            id: example-ios
            bundleId: test.example.shop
            returnUrls: ["test.example.shop:/callback"]
      - name: Orders API
        privacyUrl: https://example.test/privacy
        clients:
          - type: web
            id: orders-api
            secret: api-secret-for-local-use-only
            operatorApi: true
