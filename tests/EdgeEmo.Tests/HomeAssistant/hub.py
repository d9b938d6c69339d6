"""Plays Home Assistant's part in a list of MQTT messages, with real Jinja, and fails on what it would reject.

Usage: hub.py MESSAGES.json BLUEPRINT_FOLDER. Prints each entity's history and what the blueprints did.
"""

import json
import re
import sys
from pathlib import Path

import phone
import yaml
from jinja2 import StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment

JINJA = ImmutableSandboxedEnvironment(undefined=StrictUndefined)
TEMPLATES = {}
ROOT_KEYS = set(
    "device origin components availability availability_mode state_topic command_topic qos encoding".split()
)
DEVICE_KEYS = set(
    "identifiers name manufacturer model model_id hw_version sw_version serial_number configuration_url".split()
)
FORBIDDEN_KEYS = {"object_id", "availability_topic", "device", "origin", "retain", "force_update"}
NEEDS = {
    "sensor": {"state_topic"},
    "binary_sensor": {"state_topic"},
    "button": {"command_topic", "payload_press"},
    "select": {"command_topic", "state_topic", "options"},
    "switch": {"command_topic", "state_topic"},
}


def render(template, **values):
    if template not in TEMPLATES:
        TEMPLATES[template] = JINJA.from_string(template)
    return TEMPLATES[template].render(**values).strip()


def is_removal(config):
    return set(config) == {"platform"}


def check_component(key, config):
    platform = config["platform"]
    assert re.fullmatch(r"[a-zA-Z0-9_-]+", key), key
    assert NEEDS[platform] <= set(config), key
    assert re.fullmatch(platform + r"\.[a-z0-9]+(_[a-z0-9]+)*", config["default_entity_id"]), key
    assert not FORBIDDEN_KEYS & set(config), key
    if len(config.get("availability", [])) > 1:
        assert config["availability_mode"] == "all", key
    if config.get("device_class") == "battery":
        assert config["unit_of_measurement"] == "%", key
    if platform == "sensor" and "options" in config:
        assert config["options"] and config["device_class"] == "enum", key
        assert not {"state_class", "unit_of_measurement"} & set(config), key
    if platform == "select":
        assert "none" not in [option.lower() for option in config["options"]], key


def check_discovery(topic, message):
    assert re.fullmatch(r"homeassistant/device/[a-zA-Z0-9_-]+/config", topic), topic
    assert set(message) <= ROOT_KEYS
    assert message["device"]["identifiers"] and set(message["device"]) <= DEVICE_KEYS
    assert message["origin"]["name"] and set(message["origin"]) <= {"name", "sw_version", "support_url"}
    whole = {key: config for key, config in message["components"].items() if not is_removal(config)}
    for field in ("unique_id", "default_entity_id"):
        assert len({config[field] for config in whole.values()}) == len(whole), field
    for key, config in whole.items():
        check_component(key, config)


class Entity:
    def __init__(self):
        self.config = {}
        self.online = {}
        self.value = "unknown"
        self.attributes = {}
        self.history = []

    def hear(self, message):
        config = self.config
        topic = message["topic"]
        text = message["text"]
        values = {"value": text, "value_json": json.loads(text) if text.startswith("{") else None}
        for source in config["availability"]:
            if source["topic"] == topic:
                word = render(source.get("value_template", "{{ value }}"), **values)
                self.online[topic] = {"online": True, "offline": False}[word]
        if topic == config.get("state_topic"):
            assert not ("expire_after" in config and message["retained"]), "a replayed state would restart the expiry"
            self.value = self.read(render(config["value_template"], **values))
        if topic == config.get("json_attributes_topic"):
            self.attributes = json.loads(render(config["json_attributes_template"], **values))
        if all(self.online.get(source["topic"]) for source in config["availability"]):
            row = {"state": self.value, "attributes": self.attributes}
        else:
            row = {"state": "unavailable", "attributes": {}}
        if self.history[-1:] != [row]:
            self.history.append(row)

    def payload_of(self, state):
        default = self.config.get(f"payload_{state}", state.upper())
        return self.config.get(f"state_{state}", default)

    def read(self, text):
        config = self.config
        assert 0 < len(text) <= 255
        if text == "None":
            return "unknown"
        if config["platform"] in ("switch", "binary_sensor"):
            return {self.payload_of("on"): "on", self.payload_of("off"): "off"}[text]
        assert text in config.get("options", [text]), f"{text} is not an option of {config['name']}"
        if "state_class" in config:
            float(text)
        return text


def play(messages):
    entities = {}
    retained = {}
    for message in messages:
        if not message["topic"].endswith("/config"):
            if message["retained"]:
                retained[message["topic"]] = message
            for entity in entities.values():
                entity.hear(message)
        elif not message["text"]:
            entities.clear()
        else:
            discovery = json.loads(message["text"])
            check_discovery(message["topic"], discovery)
            for key, config in discovery["components"].items():
                if is_removal(config):
                    entities.pop(key, None)
                    continue
                entity = entities.setdefault(key, Entity())
                entity.config = {"availability": discovery["availability"], **config}
                for kept in retained.values():
                    entity.hear(kept)
    return entities


def run_blueprint(path, history):
    """The rendered data of each action that the automation would call."""
    inputs = set()
    yaml.SafeLoader.add_constructor("!input", lambda _, node: inputs.add(node.value))
    blueprint = yaml.safe_load(path.read_text())
    assert inputs == set(blueprint["blueprint"]["input"])

    def holds(conditions, trigger):
        return all(render(condition["value_template"], trigger=trigger) == "True" for condition in conditions)

    def run(steps, trigger):
        for step in steps:
            if "if" in step:
                yield from run(step["then"] if holds(step["if"], trigger) else step["else"], trigger)
            elif "action" in step:
                words = " ".join(render(value, trigger=trigger) for value in step["data"].values() if value)
                yield " ".join([step["action"], *words.split()])

    watched = blueprint["triggers"][0].get("attribute")

    def watched_in(row):
        return row["attributes"].get(watched) if row else None

    for before, after in zip([None, *history], history):
        trigger = {"from_state": before, "to_state": after}
        is_triggered = not watched or watched_in(before) != watched_in(after)
        if is_triggered and holds(blueprint["conditions"], trigger):
            yield from run(blueprint["actions"], trigger)


def commands_of(select):
    return {option: render(select["command_template"], value=option) for option in select["options"]}


def main(messages, blueprints):
    entities = play(json.loads(Path(messages).read_text(encoding="utf-8")))
    report = {
        "states": {key: [row["state"] for row in entity.history] for key, entity in entities.items()},
        "profile_commands": commands_of(entities["profile"].config),
        "wearer_commands": commands_of(entities["wearer"].config) if "wearer" in entities else None,
        "light": list(run_blueprint(Path(blueprints, "mood-light.yaml"), entities["emotion"].history)),
        "speech": list(run_blueprint(Path(blueprints, "spoken-cues.yaml"), entities["cue"].history)),
        "phone": phone.use(Path(blueprints, "ask-on-phone.yaml"), entities["question"].history),
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
