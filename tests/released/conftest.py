collect_ignore = ["scripts"]  # test_released.py replays them, over one knowledge base
