collect_ignore_glob = ["*/scripts"]  # test_released.py replays them, over one knowledge base
