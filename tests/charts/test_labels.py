from scheduling.charts.labels import Labels


def test_labels_that_would_meet_only_on_a_phone_take_other_sides():
    labels = Labels((0, 780), (0, 300), 300)
    for x in (300, 470):
        labels.add(x, 150, "Manufacturer's pick", [(0, 1)])
    first, second = labels.annotations
    assert first["yanchor"] == "bottom"
    assert second["yanchor"] != "bottom"
