version: "2"
run:
  timeout: 20m
  build-tags: [ci]
linters:
  default: standard
