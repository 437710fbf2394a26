from reportgen import examples


def test_every_example_stands_under_one_question():
    placed = [name for names in examples.QUESTIONS.values() for name in names]
    assert sorted(placed) == list(examples.catalogue()), "place each example in QUESTIONS, in reportgen/examples.py"


def test_the_list_is_grouped_by_question_with_a_line_for_each_example(run):
    groups = [group.splitlines() for group in run("init", "--list").out.strip().split("\n\n")]
    assert {question: tuple(line.split()[0] for line in lines) for question, *lines in groups} == examples.QUESTIONS
