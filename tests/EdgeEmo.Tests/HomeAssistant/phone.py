"""Runs the blueprint ask-on-phone.yaml on triggers, with real Jinja, and gives what it sends.

Home Assistant renders an automation's variables in order, reads a result such as a list back as that, and runs the
first choice whose condition holds.
"""

import ast

import yaml
from jinja2 import StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment

JINJA = ImmutableSandboxedEnvironment(undefined=StrictUndefined)
INPUTS = {"question": "binary_sensor.edgeemo_test_question", "phone": "0123456789abcdef0123456789abcdef"}
ANDROID_BUTTONS = 3
IOS_TAG_BYTES = 64


class Loader(yaml.SafeLoader):
    pass


Loader.add_constructor("!input", lambda _, node: INPUTS[node.value])


def render(value, names):
    if isinstance(value, dict):
        return {key: render(each, names) for key, each in value.items()}
    if isinstance(value, list):
        return [render(each, names) for each in value]
    if not isinstance(value, str):
        return value
    text = JINJA.from_string(value).render(names).strip()
    return ast.literal_eval(text) if text.startswith("[") else text


def run(blueprint, trigger, sensor):
    names = {
        "trigger": trigger,
        "state_attr": lambda entity, name: {INPUTS["question"]: sensor}[entity]["attributes"].get(name),
        "is_state": lambda entity, state: {INPUTS["question"]: sensor}[entity]["state"] == state,
    }
    for name, template in blueprint["variables"].items():
        names[name] = render(template, names)
    for choice in blueprint["actions"][0]["choose"]:
        if render(choice["conditions"], names) == "True":
            steps = render(choice["sequence"], names)
            for data in (step.get("data", {}) for step in steps):
                assert len(data.get("actions", [])) <= ANDROID_BUTTONS and len(data.get("tag", "")) <= IOS_TAG_BYTES
            return steps
    return []


def use(path, history):
    """What the phone shows as the sensor changes, and what comes of its last question's buttons."""
    blueprint = yaml.load(path.read_text(encoding="utf-8"), Loader)
    assert set(blueprint["blueprint"]["input"]) == set(INPUTS)

    def press(action, sensor):
        return run(blueprint, {"id": "button", "event": {"data": {"action": action}}}, sensor)

    def button(notification, title):
        return next(each["action"] for each in notification["data"]["actions"] if each["title"] == title)

    changes = [
        (row, step)
        for before, row in zip([None, *history], history)
        for step in run(blueprint, {"id": "question", "from_state": before}, row)
    ]
    asked = [(row, step) for row, step in changes if "actions" in step["data"]]
    if not asked:
        return None
    sensor, first = asked[-1]
    (second,) = press(button(first, "Pleasant"), sensor)
    (publish,) = press(button(second, "Calm"), sensor)
    assert publish["action"] == "mqtt.publish"
    assert press("ANOTHER_AUTOMATION", sensor) == []
    transaction = ast.literal_eval(publish["data"]["payload"])["transaction"]

    def reply(**payload):
        return [step["message"] for step in run(blueprint, {"id": "reply", "payload_json": payload}, sensor)]

    assert reply(status="ok", transaction=transaction) == reply(status="error", error="Somebody else's") == []
    return {
        "shown": [step.get("title", step["message"]) for _, step in changes],
        "topic": publish["data"]["topic"],
        "payload": publish["data"]["payload"],
        "late": [step["message"] for step in press(button(asked[0][1], "Neutral"), sensor)],
        "refused": reply(status="error", error="No.", transaction=transaction),
    }
