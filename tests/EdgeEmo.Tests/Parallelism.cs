// Most of these tests wait for other processes, so more can run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 8)]
