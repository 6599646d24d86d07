sources = files('crash_note_test.cpp', 'finished_sheets_test.cpp')
subjects = [drivers_common, storage]
