# What the pages are told of a preview. The rest is tested end to end.
sources = files('../../../src/web/preview/preview.cpp', 'preview_test.cpp')
subjects = [print]
