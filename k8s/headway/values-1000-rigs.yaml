# A starting point for 1,000 rigs of 64 channels at 500 Hz, driving 8 hours a day. It has not run at that size.
# docs/operations.md has the arithmetic. Set flink.storage.url as well.
kafka:
  partitions: 120
  retentionDays: 3
  clientProperties: {linger.ms: "5"}
  strimzi:
    config: {num.network.threads: 8, num.replica.fetchers: 4}
    brokers: {count: 12, storage: 5Ti, cpu: 8, memory: 32Gi}
    controllers: {cpu: 1, memory: 4Gi}

flink:
  jobManager: {cpu: 2, memory: 4g}
  jobs:
    decode:
      parallelism: 60
      slots: 4
      cpu: 4
      memory: 12g
      configuration:
        execution.buffer-timeout.interval: 5 ms
        execution.checkpointing.interval: 10 s
    train: {parallelism: 8, cpu: 4, memory: 16g, args: [--training-threads, "4"]}
    fleet: {parallelism: 4, slots: 2, cpu: 2, memory: 4g}

dashboard: {replicas: 3, cpu: 4, memory: 8Gi}
recorder: {storage: 32Ti, cpu: 8, memory: 16Gi}
