blueprint:
  name: EdgeEmo questions on a phone
  description: >-
    Asks each of EdgeEmo's questions with a notification in the Home Assistant app, and sends the answer back. Android
    has room for three buttons, so each scale has three steps, which are stored as 2, 5 and 8.
  domain: automation
  homeassistant:
    min_version: 2024.11.0
  input:
    question:
      name: Question sensor
      selector:
        entity:
          filter:
            - integration: mqtt
              domain: binary_sensor
    phone:
      name: The wearer's phone
      selector:
        device:
          filter:
            - integration: mobile_app

mode: queued

# Nothing is remembered between runs. A button's action holds all that is known: name/key/valence, and then /arousal.
variables:
  sensor: !input question
  phone: !input phone
  name: "{{ sensor.split('.')[1][-32:] }}_{{ phone[:8] }}"
  key: "{{ (state_attr(sensor, 'key') or '') if is_state(sensor, 'on') else '' }}"
  pressed: "{{ (trigger.event.data.get('action', '') | string).split('/') if trigger.id == 'button' else [''] }}"

triggers:
  - id: question
    trigger: state
    entity_id: !input question
  - id: button
    trigger: event
    event_type: mobile_app_notification_action
  - id: reply
    trigger: mqtt
    topic: edgeemo/+/response/answer

actions:
  - choose:
      - alias: Ask, or remind
        conditions: "{{ trigger.id == 'question' and key != '' }}"
        sequence:
          - domain: mobile_app
            type: notify
            device_id: !input phone
            title: "{{ 'Reminder: how' if state_attr(sensor, 'reminded') else 'How' }} did you feel?"
            message: "How pleasant were the {{ state_attr(sensor, 'seconds') }} seconds before this question?"
            data:
              tag: "{{ name }}_valence"
              # Without these a sleeping Android phone holds the question back, and so does an iPhone's Focus.
              ttl: 0
              priority: high
              push:
                interruption-level: time-sensitive
              actions:
                - { title: Unpleasant, action: "{{ name }}/{{ key }}/2" }
                - { title: Neutral, action: "{{ name }}/{{ key }}/5" }
                - { title: Pleasant, action: "{{ name }}/{{ key }}/8" }

      - alias: Take away a question that has ended
        conditions: >-
          {{ trigger.id == 'question' and trigger.from_state is not none and trigger.from_state.state == 'on' }}
        sequence:
          - domain: mobile_app
            type: notify
            device_id: !input phone
            message: clear_notification
            data: { tag: "{{ name }}_valence", ttl: 0, priority: high }
          - domain: mobile_app
            type: notify
            device_id: !input phone
            message: clear_notification
            data: { tag: "{{ name }}_arousal", ttl: 0, priority: high }

      - alias: Say that a press came too late
        conditions: "{{ pressed[0] == name and pressed[1] != key }}"
        sequence:
          - domain: mobile_app
            type: notify
            device_id: !input phone
            title: Your answer was not stored
            message: "{{ 'EdgeEmo is offline.' if is_state(sensor, 'unavailable') else 'That question has ended.' }}"

      - alias: Ask for the second scale
        conditions: "{{ pressed[0] == name and pressed | length == 3 }}"
        sequence:
          - domain: mobile_app
            type: notify
            device_id: !input phone
            title: One more
            message: How stirred up were you?
            data:
              tag: "{{ name }}_arousal"
              ttl: 0
              priority: high
              push:
                interruption-level: time-sensitive
              actions:
                - { title: Calm, action: "{{ pressed | join('/') }}/2" }
                - { title: In between, action: "{{ pressed | join('/') }}/5" }
                - { title: Stirred up, action: "{{ pressed | join('/') }}/8" }

      - alias: Send the answer
        conditions: "{{ pressed[0] == name and pressed | length == 4 }}"
        sequence:
          - action: mqtt.publish
            data:
              topic: "{{ state_attr(sensor, 'answer_topic') }}"
              qos: 1
              payload: >-
                {{ {'key': key, 'valence': pressed[2] | int, 'arousal': pressed[3] | int, 'transaction': name}
                   | tojson }}

      - alias: Pass on a refusal
        conditions: >-
          {{ trigger.id == 'reply' and trigger.payload_json.get('transaction') == name
             and trigger.payload_json.status == 'error' }}
        sequence:
          - domain: mobile_app
            type: notify
            device_id: !input phone
            title: Your answer was not stored
            message: "{{ trigger.payload_json.error }}"
