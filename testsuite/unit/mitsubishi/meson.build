sources = files()
subjects = [core]
